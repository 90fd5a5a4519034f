package io.r2d.gateway.internal.observe;

import io.r2d.diameter.internal.message.Message;
import io.r2d.radius.internal.packet.Packet;
import java.net.InetSocketAddress;

/** One message of a transaction, in or out. RADIUS is in plain form: a step may hold credentials, and must be masked. */
public sealed interface Step {
    /** Whether the gateway sent the message, rather than received it. */
    boolean sent();

    /** The name of the client, peer or server on the other side. */
    String party();

    record Radius(boolean sent, String party, InetSocketAddress address, Packet packet) implements Step {}

    record Diameter(boolean sent, String party, Message message) implements Step {}
}
