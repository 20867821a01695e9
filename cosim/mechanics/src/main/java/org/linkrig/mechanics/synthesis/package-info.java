/**
 * Finds mechanisms and motions for given targets. Each method gives a {@link
 * org.linkrig.mechanics.Mechanism} that assembles and carries its design, and refuses an impossible
 * target with a {@link org.linkrig.mechanics.MechanismException} that says why.
 */
@NullMarked
package org.linkrig.mechanics.synthesis;

import org.jspecify.annotations.NullMarked;
