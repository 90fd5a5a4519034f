package io.r2d.mappings.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.mappings.internal.Note.Reason;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.text.Printable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Diameter's text is UTF-8; a NAS's is whatever its maker chose. No byte is ever replaced by U+FFFD. */
final class TextMapping {
    private static final char MALFORMED = 0xfffd;

    private TextMapping() {}

    /** The text as UTF-8, or null if the bytes are not text in that charset. */
    static byte @Nullable [] toUtf8(byte[] value, Charset charset) {
        if (charset.equals(UTF_8)) {
            return Printable.isUtf8(value) ? value : null;
        }
        return convert(value, charset, UTF_8);
    }

    /** Like {@link #toUtf8}, but what is not text is escaped, and any change is noted. */
    static byte[] toDiameter(byte[] value, Charset charset, String name, List<Note> notes) {
        byte[] text = toUtf8(value, charset);
        if (text == null) {
            notes.add(new Note(Reason.ESCAPED, name));
            return Printable.escaped(value).getBytes(UTF_8);
        }
        if (!Arrays.equals(text, value)) {
            notes.add(new Note(Reason.CONVERTED, name));
        }
        return text;
    }

    /** Null if the charset lacks one of the characters. */
    static byte @Nullable [] toRadius(byte[] utf8, Charset charset) {
        return charset.equals(UTF_8) ? utf8 : convert(utf8, UTF_8, charset);
    }

    /** A message in pieces that each fit in an attribute and end between characters. */
    static List<byte[]> split(byte[] utf8, Charset charset) {
        return split(utf8, charset, Attribute.MAX_VALUE);
    }

    private static List<byte[]> split(byte[] utf8, Charset charset, int size) {
        List<byte[]> pieces = new ArrayList<>();
        int start = 0;
        while (start < utf8.length) {
            int end = Math.min(utf8.length, start + size);
            for (int back = 0; back < 3 && end < utf8.length && (utf8[end] & 0xc0) == 0x80; back++) {
                end--;
            }
            byte[] piece = Arrays.copyOfRange(utf8, start, end);
            byte[] converted = charset.equals(UTF_8)
                    ? piece
                    : new String(piece, UTF_8).replace(MALFORMED, '?').getBytes(charset);
            // A charset may need more bytes than UTF-8 does.
            pieces.addAll(
                    converted.length <= Attribute.MAX_VALUE ? List.of(converted) : split(piece, charset, size / 2));
            start = end;
        }
        return pieces;
    }

    private static byte @Nullable [] convert(byte[] value, Charset from, Charset to) {
        try {
            ByteBuffer converted = to.newEncoder().encode(from.newDecoder().decode(ByteBuffer.wrap(value)));
            byte[] bytes = new byte[converted.remaining()];
            converted.get(bytes);
            return bytes;
        } catch (CharacterCodingException e) {
            return null;
        }
    }
}
