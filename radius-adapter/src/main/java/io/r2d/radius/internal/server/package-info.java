/** The server's side of RADIUS, without sockets: who may ask, which packets are genuine, and which were asked before. */
@NullMarked
package io.r2d.radius.internal.server;

import org.jspecify.annotations.NullMarked;
