/**
 * Chips in software, behind Pi4J's interfaces, for the virtual rig. The package for the Pi leaves
 * them out.
 */
@NullMarked
package org.linkrig.agent.emulator;

import org.jspecify.annotations.NullMarked;
