/** The one reader for recordings, as instruments, loggers and spreadsheets save them. */
@NullMarked
package org.linkrig.app.recording;

import org.jspecify.annotations.NullMarked;
