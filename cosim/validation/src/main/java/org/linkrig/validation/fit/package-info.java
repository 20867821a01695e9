/**
 * Calibration and diagnosis: one least-squares problem, asked two questions.
 *
 * <p>A {@code Model} says what is unknown: parameters of the mechanism, and faults of its sensors.
 * A {@code Problem} scores it against recordings, by loop closure and by short simulations. {@link
 * org.linkrig.validation.fit.Calibration} fits one model; {@link
 * org.linkrig.validation.fit.Diagnosis} fits one for each cause, and ranks them.
 */
@NullMarked
package org.linkrig.validation.fit;

import org.jspecify.annotations.NullMarked;
