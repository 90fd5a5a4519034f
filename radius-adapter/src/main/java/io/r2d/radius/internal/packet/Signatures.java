package io.r2d.radius.internal.packet;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The two proofs that a packet comes from someone who knows the secret: the authenticator field (RFC 2865 section 3,
 * RFC 2866 section 3) and Message-Authenticator (RFC 3579 section 3.2).
 *
 * <p>Both are computed with a <em>vector</em> in the authenticator field: an Access-Request's own random bytes, zeros
 * for any other request, and the request's authenticator for a reply. The checks take bytes that have been decoded.
 */
public final class Signatures {
    /** The room that Message-Authenticator takes in a packet. */
    public static final int MESSAGE_AUTHENTICATOR_LENGTH = 18;

    private static final int SIZE = Packet.AUTHENTICATOR_LENGTH;
    private static final int FIELD = 4;
    private static final byte[] ZEROS = new byte[SIZE];
    private static final Attribute PLACEHOLDER = Attribute.of(Types.MESSAGE_AUTHENTICATOR, ZEROS);

    /** The state of a packet's Message-Authenticator. */
    public enum Signed {
        ABSENT,
        VALID,
        WRONG
    }

    private Signatures() {}

    /** A Message-Authenticator for {@link #sign} to fill in. */
    public static Attribute placeholder() {
        return PLACEHOLDER;
    }

    public static byte[] vectorOf(Packet request) {
        return request.code().hasRandomAuthenticator() ? request.authenticator() : ZEROS;
    }

    /** Encodes a packet that has its vector as authenticator, and fills in both proofs. A Message-Authenticator's old value is ignored. */
    public static byte[] sign(Packet packet, Secret secret) {
        return signBlank(packet.withAttributes(withOnePlaceholderAtMost(packet.attributes())), secret);
    }

    /** The same for a packet whose only Message-Authenticator, if any, is the {@link #placeholder}. */
    public static byte[] signBlank(Packet packet, Secret secret) {
        byte[] wire = PacketCodec.encode(packet);
        int at = find(wire, Packet.HEADER);
        if (at > 0) {
            System.arraycopy(secret.hmac(wire), 0, wire, at + 2, SIZE);
        }
        if (!packet.code().hasRandomAuthenticator()) {
            System.arraycopy(secret.digestAfter(wire), 0, wire, FIELD, SIZE);
        }
        return wire;
    }

    public static boolean hasRightAuthenticator(byte[] wire, byte[] vector, Secret secret) {
        byte[] expected = secret.digestAfter(wire, PacketCodec.declaredLength(wire), vector);
        return MessageDigest.isEqual(expected, Arrays.copyOfRange(wire, FIELD, FIELD + SIZE));
    }

    public static Signed checkMessageAuthenticator(byte[] wire, byte[] vector, Secret secret) {
        int at = find(wire, Packet.HEADER);
        if (at < 0) {
            return Signed.ABSENT;
        }
        int end = at + MESSAGE_AUTHENTICATOR_LENGTH;
        if (wire[at + 1] != MESSAGE_AUTHENTICATOR_LENGTH || find(wire, end) > 0) {
            return Signed.WRONG;
        }
        byte[] signed = withVector(wire, vector);
        Arrays.fill(signed, at + 2, end, (byte) 0);
        return MessageDigest.isEqual(secret.hmac(signed), Arrays.copyOfRange(wire, at + 2, end))
                ? Signed.VALID
                : Signed.WRONG;
    }

    private static List<Attribute> withOnePlaceholderAtMost(List<Attribute> attributes) {
        List<Attribute> blanked = new ArrayList<>(attributes.size());
        boolean placed = false;
        for (Attribute attribute : attributes) {
            if (!attribute.is(Types.MESSAGE_AUTHENTICATOR)) {
                blanked.add(attribute);
            } else if (!placed) {
                blanked.add(placeholder());
                placed = true;
            }
        }
        return blanked;
    }

    private static byte[] withVector(byte[] wire, byte[] vector) {
        byte[] copy = Arrays.copyOf(wire, PacketCodec.declaredLength(wire));
        System.arraycopy(vector, 0, copy, FIELD, SIZE);
        return copy;
    }

    private static int find(byte[] wire, int from) {
        int length = PacketCodec.declaredLength(wire);
        for (int at = from; at < length; at += wire[at + 1] & 0xff) {
            if (wire[at] == Types.MESSAGE_AUTHENTICATOR) {
                return at;
            }
        }
        return -1;
    }
}
