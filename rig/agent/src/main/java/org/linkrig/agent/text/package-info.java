/** Reading users' text files, and writing numbers for them. */
@NullMarked
package org.linkrig.agent.text;

import org.jspecify.annotations.NullMarked;
