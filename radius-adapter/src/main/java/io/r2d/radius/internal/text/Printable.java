package io.r2d.radius.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.radius.internal.packet.BigEndian;
import java.util.Arrays;
import java.util.HexFormat;

/** Makes bytes from the network safe to print: nothing in the result can end a line or drive a terminal. */
public final class Printable {
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private Printable() {}

    /** The bytes as text in double quotes. */
    public static String quoted(byte[] bytes) {
        return '"' + escaped(bytes).replace("\"", "\\\"") + '"';
    }

    public static String quoted(String text) {
        return quoted(text.getBytes(UTF_8));
    }

    /** Backslashes are doubled; control characters and bytes that are not UTF-8 become {@code \xNN}. */
    public static String escaped(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        while (at < bytes.length) {
            int size = sequenceLength(bytes, at);
            int character = size == 0 ? 0 : new String(bytes, at, size, UTF_8).codePointAt(0);
            if (isVisible(character)) {
                text.append(character == '\\' ? "\\" : "").appendCodePoint(character);
                at += size;
            } else {
                text.append("\\x").append(HexFormat.of().toHexDigits(bytes[at++]));
            }
        }
        return text.toString();
    }

    /** Whether the bytes are UTF-8 without control characters. */
    public static boolean isText(byte[] bytes) {
        return isUtf8(bytes) && new String(bytes, UTF_8).codePoints().allMatch(Printable::isVisible);
    }

    /** Whether every byte is from space to tilde. */
    public static boolean isAscii(byte[] bytes) {
        int at = 0;
        for (; at + Long.BYTES <= bytes.length; at += Long.BYTES) {
            long word = BigEndian.longAt(bytes, at);
            // A byte past the tilde has its high bit set as it is or plus one, and one below the space borrows.
            if (((word | (word + ONES) | (word - ' ' * ONES)) & HIGH_BITS) != 0) {
                return false;
            }
        }
        while (at < bytes.length && bytes[at] >= ' ' && bytes[at] <= '~') {
            at++;
        }
        return at == bytes.length;
    }

    public static boolean isUtf8(byte[] bytes) {
        int at = 0;
        // Nearly all text is ASCII.
        while (at + Long.BYTES <= bytes.length && (BigEndian.longAt(bytes, at) & HIGH_BITS) == 0) {
            at += Long.BYTES;
        }
        while (at < bytes.length) {
            int size = sequenceLength(bytes, at);
            if (size == 0) {
                return false;
            }
            at += size;
        }
        return true;
    }

    private static boolean isVisible(int character) {
        int type = Character.getType(character);
        return character != TextFile.UNREADABLE
                && type != Character.CONTROL
                && type != Character.FORMAT
                && type != Character.LINE_SEPARATOR
                && type != Character.PARAGRAPH_SEPARATOR;
    }

    /** The length of the well-formed UTF-8 sequence that starts here (RFC 3629 section 4), or 0. */
    private static int sequenceLength(byte[] bytes, int at) {
        if (bytes[at] >= 0) {
            return 1;
        }
        int size = Integer.numberOfLeadingZeros(~bytes[at] << 24);
        if (size < 2 || size > 4 || at + size > bytes.length) {
            return 0;
        }
        // Only a well-formed sequence survives being decoded and encoded again.
        byte[] again = new String(bytes, at, size, UTF_8).getBytes(UTF_8);
        return Arrays.equals(again, 0, again.length, bytes, at, at + size) ? size : 0;
    }
}
