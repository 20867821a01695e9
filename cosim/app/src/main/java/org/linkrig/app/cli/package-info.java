/** What every command shares: exit statuses, errors and output. */
@NullMarked
package org.linkrig.app.cli;

import org.jspecify.annotations.NullMarked;
