/** Benchmarks that users can repeat on their own hardware. */
@NullMarked
package org.linkrig.app.bench;

import org.jspecify.annotations.NullMarked;
