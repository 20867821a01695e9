/** The calibrate and diagnose commands, and the benchmark of their accuracy. */
@NullMarked
package org.linkrig.app.fit;

import org.jspecify.annotations.NullMarked;
