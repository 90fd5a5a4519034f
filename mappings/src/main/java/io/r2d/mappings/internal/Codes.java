package io.r2d.mappings.internal;

/** A set of AVP codes below 512, which is all that the table has. Unlike a BitSet it never has to grow. */
final class Codes {
    private final long[] words = new long[8];

    boolean has(int code) {
        return (words[code >>> 6] & 1L << code) != 0;
    }

    void add(int code) {
        words[code >>> 6] |= 1L << code;
    }
}
