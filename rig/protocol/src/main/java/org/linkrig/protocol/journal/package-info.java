/** An append-only file of checksummed records that survives a kill, a power cut and a full disk. */
@NullMarked
package org.linkrig.protocol.journal;

import org.jspecify.annotations.NullMarked;
