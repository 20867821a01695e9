/** A run written up: an HTML report, and JUnit XML. */
@NullMarked
package org.linkrig.app.report;

import org.jspecify.annotations.NullMarked;
