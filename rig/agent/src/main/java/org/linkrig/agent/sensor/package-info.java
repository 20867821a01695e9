/** Drivers that turn chips and pins into raw counts. None writes a register that burns fuses. */
@NullMarked
package org.linkrig.agent.sensor;

import org.jspecify.annotations.NullMarked;
