/** The rig's agent: records runs from a source of samples, and answers the co-simulation. */
@NullMarked
package org.linkrig.agent;

import org.jspecify.annotations.NullMarked;
