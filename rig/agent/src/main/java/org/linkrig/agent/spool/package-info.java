/** Keeps each batch on disk, and sends it until the co-simulation has acknowledged it. */
@NullMarked
package org.linkrig.agent.spool;

import org.jspecify.annotations.NullMarked;
