/** The compare command: a recording against its model, as words, JSON or tables. */
@NullMarked
package org.linkrig.app.compare;

import org.jspecify.annotations.NullMarked;
