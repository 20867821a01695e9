/**
 * Kinematics and dynamics of planar linkages, with no network, threads or storage. Start at {@link
 * org.linkrig.mechanics.Mechanism}.
 *
 * <p>Lengths, angles and their rates are in the mechanism file's units. Everything else is SI.
 */
@NullMarked
package org.linkrig.mechanics;

import org.jspecify.annotations.NullMarked;
