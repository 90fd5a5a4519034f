package io.r2d.harness.internal.aka;

import static io.r2d.harness.internal.aka.Primitives.bytes;
import static io.r2d.harness.internal.aka.Primitives.join;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Attribute types. Most values are a two-byte head and then a body (RFC 4187 section 10). */
enum At {
    RAND(1),
    AUTN(2),
    RES(3),
    AUTS(4),
    PADDING(6),
    PERMANENT_ID_REQ(10),
    MAC(11),
    NOTIFICATION(12),
    ANY_ID_REQ(13),
    IDENTITY(14),
    FULLAUTH_ID_REQ(17),
    CLIENT_ERROR_CODE(22),
    KDF_INPUT(23),
    KDF(24),
    IV(129),
    ENCR_DATA(130),
    CHECKCODE(134),
    VIRTUAL_NETWORK_ID(145),
    VIRTUAL_NETWORK_REQ(146),
    CONNECTIVITY_TYPE(147),
    HANDOVER_INDICATION(148),
    HANDOVER_SESSION_ID(149),
    MN_SERIAL_ID(150);

    static final int WORD = 4;
    static final byte[] NONE = {};

    private static final int MAX_WORDS = 255;

    private final int type;

    At(int type) {
        this.type = type;
    }

    static @Nullable At find(int type) {
        return Stream.of(values()).filter(at -> at.type == type).findAny().orElse(null);
    }

    /** The whole attribute, padded with zeros. */
    byte[] of(byte[] value) {
        int words = (2 + value.length + WORD - 1) / WORD;
        if (words > MAX_WORDS) {
            throw new IllegalArgumentException(value.length + " bytes do not fit in " + this);
        }
        return Arrays.copyOf(join(bytes(type, 1), bytes(words, 1), value), words * WORD);
    }

    byte[] of(int head, byte[] body) {
        return of(join(bytes(head, 2), body));
    }

    byte[] of(int head) {
        return of(head, NONE);
    }

    /** With the body's length as the head. */
    byte[] counted(byte[] body) {
        return of(body.length, body);
    }

    @Override
    public String toString() {
        return "AT_" + name();
    }
}
