package io.r2d.radius.internal.packet;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The ways in which RADIUS hides a value from onlookers, each a chain of MD5 pads on the secret and the vector. */
public enum Hiding {
    /** User-Password, RFC 2865 section 5.2: padded with zeros, which revealing removes. */
    PASSWORD,
    /** MS-CHAP-MPPE-Keys, RFC 2548 section 2.4.1: like a password, but always 24 bytes, which may end in zeros. */
    FIXED_KEYS,
    /** Tunnel-Password and the MPPE keys, RFC 2868 section 3.5: a salt, then length, value and padding. */
    SALTED,
    /** Ascend-Send-Secret, which FreeRADIUS calls encrypt=3: one block, whose pad has the secret after the vector. */
    ASCEND;

    private static final int BLOCK = 16;
    private static final int MAX_PASSWORD = 128;
    private static final int KEYS = 24;
    private static final int SALT = 2;

    public int hiddenLength(int plainLength) {
        return this == SALTED
                ? SALT + padded(plainLength + 1)
                : padded(Math.max(this == FIXED_KEYS ? KEYS : 1, plainLength));
    }

    /** Whether the format allows a plain value of this length. */
    public boolean holds(int plainLength) {
        return plainLength
                <= switch (this) {
                    case PASSWORD -> MAX_PASSWORD;
                    case FIXED_KEYS -> padded(KEYS);
                    case SALTED -> 0xff;
                    case ASCEND -> BLOCK;
                };
    }

    /** The low 15 bits of {@code salt} must differ between the attributes of one packet. */
    public byte[] hide(byte[] plain, Secret secret, byte[] vector, int salt) {
        ByteBuffer hidden = ByteBuffer.allocate(hiddenLength(plain.length));
        if (this == SALTED) {
            hidden.putShort((short) (salt | 0x8000)).put((byte) plain.length);
        }
        return chain(hidden.put(plain).array(), secret, vector, true);
    }

    /** The plain value, or null if the hidden one has an impossible length. */
    public byte @Nullable [] reveal(byte[] hidden, Secret secret, byte[] vector) {
        int size = hidden.length - saltLength();
        if (size < BLOCK || size % BLOCK != 0) {
            return null;
        }
        byte[] plain = chain(hidden, secret, vector, false);
        return switch (this) {
            case PASSWORD, ASCEND -> holds(size) ? withoutTrailingZeros(plain) : null;
            case FIXED_KEYS -> size >= KEYS ? Arrays.copyOf(plain, KEYS) : null;
            case SALTED -> {
                int length = plain[SALT] & 0xff;
                yield length < size ? Arrays.copyOfRange(plain, SALT + 1, SALT + 1 + length) : null;
            }
        };
    }

    private byte[] chain(byte[] input, Secret secret, byte[] vector, boolean hiding) {
        int start = saltLength();
        byte[] output = input.clone();
        byte[] link = Arrays.copyOf(vector, BLOCK + start);
        System.arraycopy(input, 0, link, BLOCK, start);
        for (int at = start; at < input.length; at += BLOCK) {
            byte[] pad = this == ASCEND ? secret.digestAfter(link) : secret.digestBefore(link);
            for (int i = 0; i < BLOCK; i++) {
                output[at + i] ^= pad[i];
            }
            link = Arrays.copyOfRange(hiding ? output : input, at, at + BLOCK);
        }
        return output;
    }

    private int saltLength() {
        return this == SALTED ? SALT : 0;
    }

    private static int padded(int length) {
        return (length + BLOCK - 1) / BLOCK * BLOCK;
    }

    private static byte[] withoutTrailingZeros(byte[] padded) {
        int end = padded.length;
        while (end > 0 && padded[end - 1] == 0) {
            end--;
        }
        return Arrays.copyOf(padded, end);
    }
}
