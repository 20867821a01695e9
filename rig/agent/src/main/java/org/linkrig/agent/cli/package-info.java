/** The linkrig-agent command. */
@NullMarked
package org.linkrig.agent.cli;

import org.jspecify.annotations.NullMarked;
