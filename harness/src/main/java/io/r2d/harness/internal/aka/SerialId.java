package io.r2d.harness.internal.aka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;

/** AT_MN_SERIAL_ID (RFC 7458 section 5.6). The RFC leaves the encoding open: here an IMEI is its digits in ASCII. */
final class SerialId {
    private static final int IMEI = 1 << 8;

    private SerialId() {}

    /** The attribute without an id asks for it. */
    static byte[] request() {
        return At.MN_SERIAL_ID.of(IMEI);
    }

    static byte[] attribute(String imei) {
        return At.MN_SERIAL_ID.of(IMEI, imei.getBytes(UTF_8));
    }

    static boolean isAskedIn(Attributes attributes) throws AkaException {
        return attributes.has(At.MN_SERIAL_ID) && attributes.body(At.MN_SERIAL_ID).length == 0;
    }

    static boolean names(String imei, Attributes attributes) throws AkaException {
        return attributes.has(At.MN_SERIAL_ID)
                && MessageDigest.isEqual(At.MN_SERIAL_ID.of(attributes.value(At.MN_SERIAL_ID)), attribute(imei));
    }
}
