package io.r2d.diameter.internal.message;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The framing of RFC 6733 sections 3 and 4. Groups stay bytes until someone asks for their members. */
public final class MessageCodec {
    public static final int HEADER = 20;
    public static final int MAX_LENGTH = 256 << 10;

    private static final int VERSION = 1;
    private static final int LENGTH_MASK = 0xffffff;
    private static final int V_BIT = 0x80 << 24;
    private static final int M_BIT = 0x40 << 24;
    private static final int AVP_HEADER = 8;
    private static final int VENDOR_AVP_HEADER = 12;

    /** A message as far as it could be read, and what stopped the reading if anything did. */
    public record Decoded(Message message, @Nullable Fault fault) {
        /** Whether there is no telling where the next message starts. */
        public boolean breaksStream() {
            return fault != null
                    && (fault.result() == Result.UNSUPPORTED_VERSION
                            || fault.result() == Result.INVALID_MESSAGE_LENGTH);
        }
    }

    private MessageCodec() {}

    /** How many bytes to read for a message that starts with this word: only the header, if that makes no sense. */
    public static int frameLength(int firstWord) {
        int length = firstWord & LENGTH_MASK;
        return firstWord >>> 24 == VERSION && isPossible(length) ? length : HEADER;
    }

    /** Decodes one frame, which has at least a header. */
    public static Decoded decode(byte[] frame) {
        ByteBuffer wire = ByteBuffer.wrap(frame);
        int first = wire.getInt();
        int second = wire.getInt();
        List<Avp> avps = new ArrayList<>(16);
        Message message =
                new Message(second >>> 24, second & LENGTH_MASK, wire.getInt(), wire.getInt(), wire.getInt(), avps);
        if (first >>> 24 != VERSION) {
            return new Decoded(
                    message, new Fault(Result.UNSUPPORTED_VERSION, "version " + (first >>> 24) + " is not 1"));
        }
        int length = first & LENGTH_MASK;
        if (length != frame.length || !isPossible(length)) {
            return new Decoded(
                    message,
                    new Fault(
                            Result.INVALID_MESSAGE_LENGTH,
                            "length " + length + " is not a multiple of 4 from " + HEADER + " to " + MAX_LENGTH));
        }
        return new Decoded(message, read(wire, avps));
    }

    public static byte[] encode(Message message) {
        int length = HEADER + length(message.avps());
        ByteBuffer wire = ByteBuffer.allocate(length)
                .putInt(VERSION << 24 | length)
                .putInt(message.flags() << 24 | message.commandCode())
                .putInt(message.application())
                .putInt(message.hopByHop())
                .putInt(message.endToEnd());
        write(message.avps(), wire);
        return wire.array();
    }

    static byte[] encodeGroup(List<Avp> members) {
        ByteBuffer group = ByteBuffer.allocate(length(members));
        write(members, group);
        return group.array();
    }

    static @Nullable List<Avp> decodeGroup(byte[] value) {
        List<Avp> members = new ArrayList<>();
        return read(ByteBuffer.wrap(value), members) == null ? members : null;
    }

    private static boolean isPossible(int length) {
        return length >= HEADER && length <= MAX_LENGTH && length % 4 == 0;
    }

    private static @Nullable Fault read(ByteBuffer wire, List<Avp> avps) {
        while (wire.hasRemaining()) {
            int room = wire.remaining();
            int code = wordOrZero(wire);
            int second = wordOrZero(wire);
            int header = (second & V_BIT) == 0 ? AVP_HEADER : VENDOR_AVP_HEADER;
            int vendor = header == AVP_HEADER ? 0 : wordOrZero(wire);
            int length = second & LENGTH_MASK;
            boolean mandatory = (second & M_BIT) != 0;
            if (length < header || length > room) {
                Avp example = Fault.example(vendor, code, mandatory);
                return new Fault(Result.INVALID_AVP_LENGTH, example + " has the impossible length " + length, example);
            }
            byte[] value = new byte[length - header];
            wire.get(value);
            // Some stacks leave the padding off the last member of a group.
            wire.position(Math.min(wire.limit(), padded(wire.position())));
            avps.add(new Avp(vendor, code, mandatory, value));
        }
        return null;
    }

    private static int wordOrZero(ByteBuffer wire) {
        return wire.remaining() < 4 ? 0 : wire.getInt();
    }

    private static void write(List<Avp> avps, ByteBuffer wire) {
        for (Avp avp : avps) {
            wire.putInt(avp.code());
            wire.putInt((avp.vendor() == 0 ? 0 : V_BIT) | (avp.mandatory() ? M_BIT : 0) | length(avp));
            if (avp.vendor() != 0) {
                wire.putInt(avp.vendor());
            }
            wire.put(avp.value());
            wire.position(padded(wire.position()));
        }
    }

    private static int length(List<Avp> avps) {
        int length = 0;
        for (Avp avp : avps) {
            length += padded(length(avp));
        }
        return length;
    }

    private static int length(Avp avp) {
        return (avp.vendor() == 0 ? AVP_HEADER : VENDOR_AVP_HEADER) + avp.value().length;
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }
}
