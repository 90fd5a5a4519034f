package io.r2d.gateway.internal.session;

import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;

/** Hashes of 64 bits with a secret seed, so that nobody can choose a name whose hash is someone else's. Never zero. */
final class Hashes {
    private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;

    private final long seed = new SecureRandom().nextLong();

    long of(String sessionId) {
        return mix(seed, sessionId) | 1;
    }

    long of(Handle handle) {
        Nas nas = handle.nas();
        InetAddress source = nas.source();
        long hash = mix(fold(seed), nas.group());
        hash = mix(mix(mix(hash, nas.identifier()), nas.ipv4()), nas.ipv6());
        hash = mix(hash, source == null ? "" : new String(source.getAddress(), StandardCharsets.ISO_8859_1));
        hash = mix(mix(hash, handle.user()), handle.detail());
        // HashIndex buckets by the upper half. With the kind in the lower, a Start looks where its login just was.
        long kind = Integer.toUnsignedLong(handle.kind().hashCode() << 1);
        return (hash ^ kind) | 1;
    }

    private static long mix(long earlier, String part) {
        long hash = fold(earlier ^ part.length());
        int at = 0;
        for (; at + 4 <= part.length(); at += 4) {
            hash = fold(hash
                    ^ ((long) part.charAt(at) << 48
                            | (long) part.charAt(at + 1) << 32
                            | (long) part.charAt(at + 2) << 16
                            | part.charAt(at + 3)));
        }
        for (; at < part.length(); at++) {
            hash = fold(hash ^ part.charAt(at));
        }
        return hash;
    }

    /** Both halves of the product, for with the low one alone a change of the top bit would not depend on the seed. */
    private static long fold(long word) {
        return Math.multiplyHigh(word, MULTIPLIER) ^ (word * MULTIPLIER);
    }
}
