/** Drives the whole chain as real processes on loopback, for the soak and the benchmarks. */
@NullMarked
package org.linkrig.app.soak;

import org.jspecify.annotations.NullMarked;
