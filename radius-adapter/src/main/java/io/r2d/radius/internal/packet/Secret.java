package io.r2d.radius.internal.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/**
 * A shared secret and the digests that RADIUS builds on it. Each uses its thread's own MD5, or a copy of a state that
 * was prepared once, so an instance is safe to share between threads.
 */
public final class Secret {
    /** The secret that everyone uses over TLS (RFC 6614 section 2.3). */
    public static final String RADSEC = "radsec";

    private static final int BLOCK = 64;

    private static final ThreadLocal<MessageDigest> BLANK = ThreadLocal.withInitial(Secret::md5);

    private final byte[] bytes;

    private final MessageDigest inner = md5();
    private final MessageDigest outer = md5();

    public Secret(byte[] bytes) {
        this.bytes = bytes.clone();
        // RFC 2104
        for (byte b : Arrays.copyOf(bytes.length > BLOCK ? md5().digest(bytes) : bytes, BLOCK)) {
            inner.update((byte) (b ^ 0x36));
            outer.update((byte) (b ^ 0x5c));
        }
    }

    public static Secret of(String text) {
        return new Secret(text.getBytes(UTF_8));
    }

    public static MessageDigest md5() {
        try {
            return MessageDigest.getInstance("MD5");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("RADIUS needs MD5, which this JVM does not offer", e);
        }
    }

    public boolean isPublic() {
        return Arrays.equals(bytes, RADSEC.getBytes(UTF_8));
    }

    public boolean isSameAs(Secret other) {
        return MessageDigest.isEqual(bytes, other.bytes);
    }

    /** MD5(data + secret). */
    byte[] digestAfter(byte[] data) {
        MessageDigest digest = blank();
        digest.update(data);
        return digest.digest(bytes);
    }

    /** MD5(a packet with the vector in place of its authenticator + secret). */
    byte[] digestAfter(byte[] wire, int length, byte[] vector) {
        MessageDigest digest = blank();
        digest.update(wire, 0, Packet.HEADER - vector.length);
        digest.update(vector);
        digest.update(wire, Packet.HEADER, length - Packet.HEADER);
        return digest.digest(bytes);
    }

    /** MD5(secret + data). */
    byte[] digestBefore(byte[] data) {
        MessageDigest digest = blank();
        digest.update(bytes);
        return digest.digest(data);
    }

    byte[] hmac(byte[] data) {
        return copy(outer).digest(copy(inner).digest(data));
    }

    private static MessageDigest blank() {
        MessageDigest digest = BLANK.get();
        digest.reset();
        return digest;
    }

    private static MessageDigest copy(MessageDigest digest) {
        try {
            return (MessageDigest) digest.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("this JVM's MD5 cannot be copied", e);
        }
    }

    @Override
    public String toString() {
        return "(secret)";
    }
}
