package io.r2d.harness.internal;

import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.MalformedPacketException;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Sends signed Access-Requests to one server, one at a time, and reveals what the replies hide. */
final class RadiusCaller implements AutoCloseable {
    private final Packing packing = new Packing(RadiusDictionary.builtIn());
    private final SecureRandom random = new SecureRandom();
    private final DatagramSocket socket = new DatagramSocket();
    private final Secret secret;
    private int identifier;

    RadiusCaller(InetSocketAddress server, String secret, Duration timeout) throws IOException {
        this.secret = Secret.of(secret);
        socket.connect(server);
        socket.setSoTimeout((int) timeout.toMillis());
    }

    Packet ask(List<Attribute> more) throws IOException {
        List<Attribute> attributes = new ArrayList<>(List.of(Signatures.placeholder()));
        attributes.addAll(more);
        byte[] vector = new byte[Packet.AUTHENTICATOR_LENGTH];
        random.nextBytes(vector);
        byte[] wire = Signatures.sign(new Packet(Code.ACCESS_REQUEST, identifier++ & 0xff, vector, attributes), secret);
        socket.send(new DatagramPacket(wire, wire.length));
        byte[] received = new byte[Packet.MAX_LENGTH];
        socket.receive(new DatagramPacket(received, received.length));
        try {
            Packet reply = PacketCodec.decode(received);
            if (!Signatures.hasRightAuthenticator(received, vector, secret)) {
                throw new IOException("the reply is not to this request");
            }
            return reply.withAttributes(packing.unpack(reply.attributes(), secret, vector));
        } catch (MalformedPacketException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** The MSK that a reply carries as two MPPE keys; empty if it has none. */
    static byte[] sessionKey(Packet reply) {
        ByteArrayOutputStream key = new ByteArrayOutputStream();
        for (int half : new int[] {Types.MS_MPPE_RECV_KEY, Types.MS_MPPE_SEND_KEY}) {
            reply.attributes().stream()
                    .filter(attribute -> attribute.vendor() == Types.MICROSOFT && attribute.type() == half)
                    .forEach(attribute -> key.writeBytes(attribute.value()));
        }
        return key.toByteArray();
    }

    @Override
    public void close() {
        socket.close();
    }
}
