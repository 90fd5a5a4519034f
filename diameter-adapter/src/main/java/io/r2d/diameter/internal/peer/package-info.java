/** The peer state machine (RFC 6733 section 5) and the watchdog (RFC 3539), driven by events and a clock. Nothing here
 * knows Netty, and everything here belongs to one thread. */
@NullMarked
package io.r2d.diameter.internal.peer;

import org.jspecify.annotations.NullMarked;
