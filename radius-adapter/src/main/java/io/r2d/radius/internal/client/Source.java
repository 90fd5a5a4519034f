package io.r2d.radius.internal.client;

import java.net.InetSocketAddress;
import java.util.function.BiConsumer;

/** One source port. */
public interface Source {
    /** Opens source ports. */
    interface Opener {
        /** What arrives on the port goes to {@code replies}, with its sender. */
        Source open(boolean ipv6, BiConsumer<byte[], InetSocketAddress> replies);
    }

    /** May lose the packet, as the network may. */
    void send(byte[] packet, InetSocketAddress to);
}
