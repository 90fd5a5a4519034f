package io.r2d.radius.internal.server;

import java.net.InetAddress;
import java.net.InetSocketAddress;

/** What a transport hands its packets to. */
public interface Receiver {
    /** Whether a client is configured for this address. */
    boolean knows(InetAddress address);

    /** Takes one packet, on the port's loop. False if the sender is unknown or the packet is malformed or forged. */
    boolean receive(byte[] wire, InetSocketAddress sender, Port port);
}
