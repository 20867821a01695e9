/** Credentials, certificates, and who may do what. */
@NullMarked
package org.linkrig.app.security;

import org.jspecify.annotations.NullMarked;
