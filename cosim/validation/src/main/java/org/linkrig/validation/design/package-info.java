/** The design check, and the figures of each cycle from measured data. */
@NullMarked
package org.linkrig.validation.design;

import org.jspecify.annotations.NullMarked;
