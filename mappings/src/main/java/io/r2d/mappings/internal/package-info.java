/** The translation engine (RFC 4005 section 9, RFC 4072 section 6): a message and its context in, a message and notes out.
 * It has no socket, clock, thread or cache, and sees RADIUS attributes in plain form only. */
@NullMarked
package io.r2d.mappings.internal;

import org.jspecify.annotations.NullMarked;
