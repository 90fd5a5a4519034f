package io.r2d.gateway.internal.upstream;

import io.r2d.gateway.internal.observe.Cause;
import io.r2d.radius.internal.packet.Packet;

/** How an errand ended. */
public sealed interface Report {
    record Replied(Packet reply, String server) implements Report {}

    /** The detail is safe to log. */
    record Failed(Cause cause, String detail) implements Report {}
}
