/** Sends a recording as if it were being measured. */
@NullMarked
package org.linkrig.agent.replay;

import org.jspecify.annotations.NullMarked;
