/** Controls a rig through MQTT, from the command line and from the page. */
@NullMarked
package org.linkrig.app.control;

import org.jspecify.annotations.NullMarked;
