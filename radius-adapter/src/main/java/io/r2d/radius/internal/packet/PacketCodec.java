package io.r2d.radius.internal.packet;

import io.r2d.radius.internal.packet.MalformedPacketException.Fault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The framing of RFC 2865 sections 3 and 5. Values stay exactly as they are on the wire. */
public final class PacketCodec {
    private PacketCodec() {}

    /** Bytes past the declared length are padding and are ignored. */
    public static Packet decode(byte[] wire) throws MalformedPacketException {
        if (wire.length < Packet.HEADER) {
            throw new MalformedPacketException(Fault.PACKET_LENGTH, wire.length + " bytes are less than a header");
        }
        int length = declaredLength(wire);
        if (length < Packet.HEADER || length > Packet.MAX_LENGTH || length > wire.length) {
            throw new MalformedPacketException(
                    Fault.PACKET_LENGTH, "the header declares " + length + " bytes and " + wire.length + " came");
        }
        Code code = Code.of(wire[0] & 0xff);
        if (code == null) {
            throw new MalformedPacketException(Fault.UNKNOWN_CODE, "code " + (wire[0] & 0xff) + " is unknown");
        }
        List<Attribute> attributes = new ArrayList<>(24);
        int at = Packet.HEADER;
        while (at < length) {
            int size = at + 1 < length ? wire[at + 1] & 0xff : 0;
            if (size < 2 || at + size > length) {
                throw new MalformedPacketException(
                        Fault.ATTRIBUTE_LENGTH,
                        "attribute " + (wire[at] & 0xff) + " at byte " + at + " has the impossible length " + size);
            }
            attributes.add(Attribute.of(wire[at] & 0xff, valueAt(wire, at + 2, size - 2)));
            at += size;
        }
        return new Packet(code, wire[1] & 0xff, Arrays.copyOfRange(wire, 4, Packet.HEADER), attributes).indexed();
    }

    /** Encodes a packet whose vendor attributes are already packed and whose {@link #length} is allowed. */
    public static byte[] encode(Packet packet) {
        int length = length(packet.attributes());
        if (length > Packet.MAX_LENGTH) {
            throw new IllegalArgumentException("a packet of " + length + " bytes is too long");
        }
        byte[] wire = new byte[length];
        BigEndian.putInt(wire, 0, packet.code().number() << 24 | (packet.identifier() & 0xff) << 16 | length);
        System.arraycopy(packet.authenticator(), 0, wire, 4, Packet.AUTHENTICATOR_LENGTH);
        int at = Packet.HEADER;
        for (Attribute attribute : packet.attributes()) {
            if (attribute.vendor() != 0
                    || attribute.type() >>> 8 != 0
                    || attribute.value().length > Attribute.MAX_VALUE) {
                throw new IllegalArgumentException(attribute + " has no wire form");
            }
            wire[at] = (byte) attribute.type();
            wire[at + 1] = (byte) (attribute.value().length + 2);
            System.arraycopy(attribute.value(), 0, wire, at + 2, attribute.value().length);
            at += attribute.value().length + 2;
        }
        return wire;
    }

    /** The length of a packet with these attributes, header included. */
    public static int length(List<Attribute> attributes) {
        int length = Packet.HEADER;
        for (Attribute attribute : attributes) {
            length += 2 + attribute.value().length;
        }
        return length;
    }

    /** Most values are one number, which is quicker to move than to call a copy for. */
    private static byte[] valueAt(byte[] wire, int at, int length) {
        return length == Integer.BYTES
                ? BigEndian.of(BigEndian.intAt(wire, at))
                : Arrays.copyOfRange(wire, at, at + length);
    }

    static int declaredLength(byte[] wire) {
        return (wire[2] & 0xff) << 8 | (wire[3] & 0xff);
    }
}
