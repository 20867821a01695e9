/** The messages that a rig and the co-simulation exchange, and the topics that carry them. */
@NullMarked
package org.linkrig.protocol;

import org.jspecify.annotations.NullMarked;
