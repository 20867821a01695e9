/**
 * The sampling loop, and what turns raw counts into readings: direction, homing and the index
 * check.
 */
@NullMarked
package org.linkrig.agent.sampling;

import org.jspecify.annotations.NullMarked;
