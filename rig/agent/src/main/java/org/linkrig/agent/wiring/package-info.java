/** The wiring file: which sensor gives which channel, and how its counts become a value. */
@NullMarked
package org.linkrig.agent.wiring;

import org.jspecify.annotations.NullMarked;
