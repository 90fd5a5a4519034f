package io.r2d.diameter.internal.message;

import java.util.ArrayList;
import java.util.Arrays;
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
        int first = wordAt(frame, 0);
        int second = wordAt(frame, 4);
        List<Avp> avps = new ArrayList<>(16);
        Message message = new Message(
                second >>> 24, second & LENGTH_MASK, wordAt(frame, 8), wordAt(frame, 12), wordAt(frame, 16), avps);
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
        return new Decoded(message, read(frame, HEADER, avps));
    }

    public static byte[] encode(Message message) {
        byte[] frame = new byte[length(message)];
        encode(message, frame, 0);
        return frame;
    }

    /** Encodes into an array that has room for the message's {@link #length} from there on, and gives the end. */
    public static int encode(Message message, byte[] wire, int at) {
        int end = write(message.avps(), wire, at + HEADER);
        Words.put(wire, at, VERSION << 24 | (end - at));
        Words.put(wire, at + 4, message.flags() << 24 | message.commandCode());
        Words.put(wire, at + 8, message.application());
        Words.put(wire, at + 12, message.hopByHop());
        Words.put(wire, at + 16, message.endToEnd());
        return end;
    }

    public static int length(Message message) {
        return HEADER + length(message.avps());
    }

    static byte[] encodeGroup(List<Avp> members) {
        byte[] group = new byte[length(members)];
        write(members, group, 0);
        return group;
    }

    static @Nullable List<Avp> decodeGroup(byte[] value) {
        List<Avp> members = new ArrayList<>();
        return read(value, 0, members) == null ? members : null;
    }

    private static boolean isPossible(int length) {
        return length >= HEADER && length <= MAX_LENGTH && length % 4 == 0;
    }

    private static @Nullable Fault read(byte[] wire, int from, List<Avp> avps) {
        for (int at = from; at < wire.length; ) {
            int code = wordAt(wire, at);
            int second = wordAt(wire, at + 4);
            int header = (second & V_BIT) == 0 ? AVP_HEADER : VENDOR_AVP_HEADER;
            int vendor = header == AVP_HEADER ? 0 : wordAt(wire, at + AVP_HEADER);
            int length = second & LENGTH_MASK;
            boolean mandatory = (second & M_BIT) != 0;
            // Some stacks leave the padding off the last member of a group, so that need not be there.
            if (length < header || length > wire.length - at) {
                Avp example = Fault.example(vendor, code, mandatory);
                return new Fault(Result.INVALID_AVP_LENGTH, example + " has the impossible length " + length, example);
            }
            avps.add(new Avp(vendor, code, mandatory, valueAt(wire, at + header, length - header)));
            at += padded(length);
        }
        return null;
    }

    /** Most values are one word, which is quicker to move than to call a copy for. */
    private static byte[] valueAt(byte[] wire, int at, int length) {
        return length == Integer.BYTES ? Words.of(Words.at(wire, at)) : Arrays.copyOfRange(wire, at, at + length);
    }

    /** Zero past the end. */
    private static int wordAt(byte[] wire, int at) {
        return at + 4 > wire.length ? 0 : Words.at(wire, at);
    }

    private static int write(List<Avp> avps, byte[] wire, int from) {
        int at = from;
        for (Avp avp : avps) {
            int length = length(avp);
            int end = at + padded(length);
            boolean word = avp.value().length == Integer.BYTES;
            // The value, or else the padding: the array may have held another message.
            Words.put(wire, end - 4, word ? Words.at(avp.value(), 0) : 0);
            Words.put(wire, at, avp.code());
            Words.put(wire, at + 4, (avp.vendor() == 0 ? 0 : V_BIT) | (avp.mandatory() ? M_BIT : 0) | length);
            if (avp.vendor() != 0) {
                Words.put(wire, at + AVP_HEADER, avp.vendor());
            }
            if (!word) {
                System.arraycopy(avp.value(), 0, wire, at + length - avp.value().length, avp.value().length);
            }
            at = end;
        }
        return at;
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
