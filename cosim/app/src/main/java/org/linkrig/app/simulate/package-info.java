/** The simulate command, and recorded channels as signals for the solver. */
@NullMarked
package org.linkrig.app.simulate;

import org.jspecify.annotations.NullMarked;
