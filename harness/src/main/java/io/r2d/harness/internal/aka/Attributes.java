package io.r2d.harness.internal.aka;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** Received attributes (RFC 4187 section 8.1). Asking for the value of one that is missing refuses the packet. */
final class Attributes {
    private static final int FIRST_SKIPPABLE = 128;

    private final Map<At, Integer> offsets = new EnumMap<>(At.class);
    private final byte[] bytes;

    /** From there to the end. */
    Attributes(byte[] bytes, int from) throws AkaException {
        this.bytes = bytes;
        for (int at = from; at < bytes.length; at = end(at)) {
            int type = bytes[at] & 0xff;
            if (at + 1 == bytes.length || end(at) == at || end(at) > bytes.length) {
                throw new AkaException("attribute " + type + " has an impossible length");
            }
            At known = At.find(type);
            if (known == null && type < FIRST_SKIPPABLE) {
                throw new AkaException("attribute " + type + " is unknown and may not be skipped");
            }
            // Only AT_KDF repeats, with the preferred function first.
            if (known != null && offsets.putIfAbsent(known, at) != null && known != At.KDF) {
                throw new AkaException(known + " is there twice");
            }
        }
    }

    boolean has(At type) {
        return offsets.containsKey(type);
    }

    int offset(At type) throws AkaException {
        Integer offset = offsets.get(type);
        if (offset == null) {
            throw new AkaException(type + " is missing");
        }
        return offset;
    }

    /** Head, body and padding. */
    byte[] value(At type) throws AkaException {
        return Arrays.copyOfRange(bytes, offset(type) + 2, end(offset(type)));
    }

    int head(At type) throws AkaException {
        return (int) Primitives.number(value(type), 0, 2);
    }

    /** With its padding. */
    byte[] body(At type) throws AkaException {
        return Arrays.copyOfRange(bytes, offset(type) + At.WORD, end(offset(type)));
    }

    /** A body that has this length before its padding. */
    byte[] body(At type, int length) throws AkaException {
        byte[] body = body(type);
        if (length > body.length || length <= body.length - At.WORD) {
            throw new AkaException(type + " has the wrong length");
        }
        return Arrays.copyOf(body, length);
    }

    /** A body whose length is the head. */
    byte[] counted(At type) throws AkaException {
        return body(type, head(type));
    }

    private int end(int at) {
        return at + (bytes[at + 1] & 0xff) * At.WORD;
    }
}
