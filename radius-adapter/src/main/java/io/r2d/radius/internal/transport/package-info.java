/** RADIUS on Netty. Handlers here only move bytes between sockets and a {@code Receiver}. */
@NullMarked
package io.r2d.radius.internal.transport;

import org.jspecify.annotations.NullMarked;
