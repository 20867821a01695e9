/** The data folder: each run's journal, and what is derived from it. */
@NullMarked
package org.linkrig.app.store;

import org.jspecify.annotations.NullMarked;
