package io.r2d.radius.internal.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Builds test packets from hex with the JDK's digests alone, so that they owe nothing to the code under test. */
public final class Wire {
    /** The secret of the examples in RFC 2865 and RFC 5997. */
    public static final String SECRET_TEXT = "xyzzy5461";

    public static final Secret SECRET = Secret.of(SECRET_TEXT);
    public static final String ZEROS = "00".repeat(16);

    private Wire() {}

    public static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
    }

    public static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    public static byte[] packet(int code, int identifier, String authenticator, String attributes) {
        return hex(
                "%02x %02x %04x".formatted(code, identifier, 20 + hex(attributes).length) + authenticator + attributes);
    }

    /** Attributes of one type that take exactly this many bytes. */
    public static String filler(int type, int bytes) {
        int size = bytes <= 255 ? bytes : 200;
        return bytes == 0 ? "" : "%02x%02x".formatted(type, size) + "61".repeat(size - 2) + filler(type, bytes - size);
    }

    /** A packet that begins with a right Message-Authenticator (RFC 3579 section 3.2). */
    public static byte[] signed(int code, int identifier, String vector, String attributes) {
        byte[] wire = packet(code, identifier, vector, "5012" + ZEROS + attributes);
        System.arraycopy(hmac(SECRET_TEXT.getBytes(UTF_8), wire), 0, wire, 22, 16);
        return wire;
    }

    /** Replaces the vector by the digest of RFC 2865 section 3. */
    public static byte[] sealed(byte[] wire) {
        System.arraycopy(md5(hex(wire) + hex(SECRET_TEXT.getBytes(UTF_8))), 0, wire, 4, 16);
        return wire;
    }

    public static byte[] md5(String digits) {
        try {
            return MessageDigest.getInstance("MD5").digest(hex(digits));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    static byte[] hmac(byte[] key, byte[] data) {
        try {
            Mac mac = Mac.getInstance("HmacMD5");
            mac.init(new SecretKeySpec(key, "HmacMD5"));
            return mac.doFinal(data);
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }
}
