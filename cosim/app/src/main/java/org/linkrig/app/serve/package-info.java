/** The co-simulation: MQTT intake, live checks, and the commands that start them. */
@NullMarked
package org.linkrig.app.serve;

import org.jspecify.annotations.NullMarked;
