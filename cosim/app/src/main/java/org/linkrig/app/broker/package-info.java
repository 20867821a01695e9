/** The embedded MQTT broker. */
@NullMarked
package org.linkrig.app.broker;

import org.jspecify.annotations.NullMarked;
