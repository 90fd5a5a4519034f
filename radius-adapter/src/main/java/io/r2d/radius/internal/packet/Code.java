package io.r2d.radius.internal.packet;

import org.jspecify.annotations.Nullable;

/** The packet types of RFC 2865, RFC 2866, RFC 5176 and RFC 5997. */
public enum Code {
    ACCESS_REQUEST(1, "Access-Request"),
    ACCESS_ACCEPT(2, "Access-Accept"),
    ACCESS_REJECT(3, "Access-Reject"),
    ACCOUNTING_REQUEST(4, "Accounting-Request"),
    ACCOUNTING_RESPONSE(5, "Accounting-Response"),
    ACCESS_CHALLENGE(11, "Access-Challenge"),
    STATUS_SERVER(12, "Status-Server"),
    DISCONNECT_REQUEST(40, "Disconnect-Request"),
    DISCONNECT_ACK(41, "Disconnect-ACK"),
    DISCONNECT_NAK(42, "Disconnect-NAK"),
    COA_REQUEST(43, "CoA-Request"),
    COA_ACK(44, "CoA-ACK"),
    COA_NAK(45, "CoA-NAK");

    private static final Code[] ALL = values();

    private final int number;
    private final String title;

    Code(int number, String title) {
        this.number = number;
        this.title = title;
    }

    public static @Nullable Code of(int number) {
        for (Code code : ALL) {
            if (code.number == number) {
                return code;
            }
        }
        return null;
    }

    public int number() {
        return number;
    }

    /** Whether the sender picks the authenticator at random; in every other packet it is a digest. */
    public boolean hasRandomAuthenticator() {
        return this == ACCESS_REQUEST || this == STATUS_SERVER;
    }

    @Override
    public String toString() {
        return title;
    }
}
