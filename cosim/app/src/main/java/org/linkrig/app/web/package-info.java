/** The page and the JSON routes behind it. */
@NullMarked
package org.linkrig.app.web;

import org.jspecify.annotations.NullMarked;
