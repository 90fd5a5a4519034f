package io.r2d.radius.internal.client;

import io.r2d.radius.internal.packet.Packet;

/** What became of a request. */
public sealed interface Response {
    /** A genuine reply, in plain form. */
    record Replied(Packet reply) implements Response {}

    /** No genuine reply came before the deadline. */
    record Silent() implements Response {}

    /** The request does not fit in a packet, or every identifier is in use. */
    record NotSent(boolean tooLong) implements Response {}
}
