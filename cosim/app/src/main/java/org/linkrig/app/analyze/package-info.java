/** The analyze command: a mechanism's kinematics and forces along a given motion. */
@NullMarked
package org.linkrig.app.analyze;

import org.jspecify.annotations.NullMarked;
