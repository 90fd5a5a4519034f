/** The client's side of RADIUS, without sockets: identifiers, retransmission, and which replies are genuine. Everything
 * here belongs to one thread. */
@NullMarked
package io.r2d.radius.internal.client;

import org.jspecify.annotations.NullMarked;
