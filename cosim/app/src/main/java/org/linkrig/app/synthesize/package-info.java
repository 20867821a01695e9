/** The {@code synthesize} command and its methods. */
@NullMarked
package org.linkrig.app.synthesize;

import org.jspecify.annotations.NullMarked;
