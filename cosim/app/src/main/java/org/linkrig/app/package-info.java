/** The entry point of the linkrig command. */
@NullMarked
package org.linkrig.app;

import org.jspecify.annotations.NullMarked;
