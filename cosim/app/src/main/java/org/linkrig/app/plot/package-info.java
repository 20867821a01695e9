/** Plots and linkage drawings as SVG. */
@NullMarked
package org.linkrig.app.plot;

import org.jspecify.annotations.NullMarked;
