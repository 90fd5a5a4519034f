package io.r2d.harness.internal.aka;

/** The two EAP methods, and what differs between them besides key derivation. */
enum Method {
    AKA(23, "0", "SHA-1", "HmacSHA1"),
    AKA_PRIME(50, "6", "SHA-256", "HmacSHA256");

    final int type;
    /** What comes before the IMSI in a permanent identity. */
    final String prefix;

    final String digest;
    final String hmac;

    Method(int type, String prefix, String digest, String hmac) {
        this.type = type;
        this.prefix = prefix;
        this.digest = digest;
        this.hmac = hmac;
    }

    /** RFC 5448 section 3: the identities of AKA' begin with 6, 7 or 8. */
    static Method of(String identity) {
        return identity.matches("(?s)[678].*") ? AKA_PRIME : AKA;
    }

    /** The value of AT_CHECKCODE for these AKA-Identity packets, end to end (RFC 4187 section 10.13). */
    byte[] checkcode(byte[] packets) {
        return packets.length == 0 ? packets : Primitives.digest(digest, packets);
    }
}
