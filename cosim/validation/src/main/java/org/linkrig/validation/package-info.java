/**
 * Compares a machine's measured motion with its model's: samples in, a verdict out. Start at {@link
 * org.linkrig.validation.Comparison}.
 */
@NullMarked
package org.linkrig.validation;

import org.jspecify.annotations.NullMarked;
