/**
 * The Raspberry Pi's buses and pins: SPI and I²C through Pi4J, GPIO through the kernel's character
 * device.
 */
@NullMarked
package org.linkrig.agent.board;

import org.jspecify.annotations.NullMarked;
