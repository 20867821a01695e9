/** One MQTT connection that looks after itself, for the rig and the co-simulation alike. */
@NullMarked
package org.linkrig.protocol.mqtt;

import org.jspecify.annotations.NullMarked;
