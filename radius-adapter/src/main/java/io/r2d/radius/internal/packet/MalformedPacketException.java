package io.r2d.radius.internal.packet;

/** Bytes that are not a RADIUS packet. Has no stack trace, so that garbage is cheap to refuse. */
public final class MalformedPacketException extends Exception {
    /** What is wrong with the bytes. */
    public enum Fault {
        PACKET_LENGTH,
        ATTRIBUTE_LENGTH,
        UNKNOWN_CODE
    }

    private final Fault fault;

    MalformedPacketException(Fault fault, String message) {
        super(message, null, false, false);
        this.fault = fault;
    }

    public Fault fault() {
        return fault;
    }
}
