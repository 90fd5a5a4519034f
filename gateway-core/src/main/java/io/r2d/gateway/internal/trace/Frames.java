package io.r2d.gateway.internal.trace;

import java.nio.ByteBuffer;

/** Wraps a payload in UDP (RFC 768) or TCP (RFC 9293), and that in IPv4 (RFC 791) or IPv6 (RFC 8200). */
final class Frames {
    private static final byte TCP = 6;
    private static final byte UDP = 17;
    private static final byte HOPS = 64;
    /** A header of five words, with PSH and ACK. */
    private static final short TCP_FLAGS = 0x5018;

    private static final short WINDOW = (short) 0xffff;

    /** An address and port, and how far its TCP stream has come. */
    static final class End {
        private final byte[] address;
        private final short port;
        private int sequence = 1;

        End(byte[] address, int port) {
            this.address = address;
            this.port = (short) port;
        }
    }

    private Frames() {}

    static byte[] udp(End from, End to, byte[] payload) {
        ByteBuffer datagram = ByteBuffer.allocate(8 + payload.length);
        datagram.putShort(from.port)
                .putShort(to.port)
                .putShort((short) datagram.capacity())
                .putShort((short) 0)
                .put(payload);
        return ip(from, to, UDP, datagram.array(), 6);
    }

    static byte[] tcp(End from, End to, byte[] payload) {
        ByteBuffer segment = ByteBuffer.allocate(20 + payload.length);
        segment.putShort(from.port).putShort(to.port).putInt(from.sequence).putInt(to.sequence);
        segment.putShort(TCP_FLAGS).putShort(WINDOW).putInt(0).put(payload);
        from.sequence += payload.length;
        return ip(from, to, TCP, segment.array(), 16);
    }

    private static byte[] ip(End from, End to, byte protocol, byte[] body, int checksumAt) {
        int length = body.length;
        ByteBuffer.wrap(body)
                .putShort(checksumAt, checksum(protocol + length + sum(from.address) + sum(to.address) + sum(body)));
        boolean v4 = from.address.length == 4;
        ByteBuffer packet = ByteBuffer.allocate((v4 ? 20 : 40) + length);
        if (v4) {
            packet.putInt(0x4500_0000 | packet.capacity())
                    .putInt(0)
                    .put(HOPS)
                    .put(protocol)
                    .putShort((short) 0);
            packet.put(from.address).put(to.address).putShort(10, checksum(sum(packet.array())));
        } else {
            packet.putInt(0x6000_0000)
                    .putShort((short) length)
                    .put(protocol)
                    .put(HOPS)
                    .put(from.address)
                    .put(to.address);
        }
        return packet.put(body).array();
    }

    private static long sum(byte[] bytes) {
        long sum = 0;
        for (int i = 0; i < bytes.length; i++) {
            sum += (bytes[i] & 0xffL) << (i % 2 == 0 ? 8 : 0);
        }
        return sum;
    }

    /** RFC 1071: a one's-complement sum is a sum modulo 0xffff. Never 0, which to UDP means no checksum. */
    private static short checksum(long sum) {
        return (short) (0xffff - sum % 0xffff);
    }
}
