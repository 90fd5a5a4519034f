/** Diameter over TCP and TLS on Netty. Handlers here only turn Netty's callbacks into a link's events. */
@NullMarked
package io.r2d.diameter.internal.transport;

import org.jspecify.annotations.NullMarked;
