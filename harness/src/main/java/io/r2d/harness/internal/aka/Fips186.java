package io.r2d.harness.internal.aka;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;

/** The generator that stretches EAP-AKA's master key (RFC 4187 appendix A). */
final class Fips186 {
    private static final int SIZE = 20;
    private static final int[] START = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0};

    private Fips186() {}

    /** At least that many bytes. */
    static byte[] stretch(byte[] masterKey, int length) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        BigInteger key = new BigInteger(1, masterKey);
        while (out.size() < length) {
            byte[] w = compress(key);
            out.writeBytes(w);
            key = key.add(new BigInteger(1, w)).add(BigInteger.ONE);
        }
        return out.toByteArray();
    }

    /** SHA-1 over the key's low 160 bits and zeros, without the final padding that the JDK's would add. */
    private static byte[] compress(BigInteger key) {
        int[] w = new int[80];
        for (int t = 0; t < START.length; t++) {
            w[t] = key.shiftRight(128 - 32 * t).intValue();
        }
        int[] h = START;
        for (int t = 0; t < w.length; t++) {
            if (t >= 16) {
                w[t] = Integer.rotateLeft(w[t - 3] ^ w[t - 8] ^ w[t - 14] ^ w[t - 16], 1);
            }
            int mixed = switch (t / 20) {
                case 0 -> ((h[1] & h[2]) | (~h[1] & h[3])) + 0x5a827999;
                case 1 -> (h[1] ^ h[2] ^ h[3]) + 0x6ed9eba1;
                case 2 -> ((h[1] & h[2]) | (h[1] & h[3]) | (h[2] & h[3])) + 0x8f1bbcdc;
                default -> (h[1] ^ h[2] ^ h[3]) + 0xca62c1d6;
            };
            int first = Integer.rotateLeft(h[0], 5) + mixed + h[4] + w[t];
            h = new int[] {first, h[0], Integer.rotateLeft(h[1], 30), h[2], h[3]};
        }
        ByteBuffer out = ByteBuffer.allocate(SIZE);
        for (int i = 0; i < START.length; i++) {
            out.putInt(START[i] + h[i]);
        }
        return out.array();
    }
}
