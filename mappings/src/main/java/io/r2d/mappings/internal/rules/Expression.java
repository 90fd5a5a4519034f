package io.r2d.mappings.internal.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.r2d.radius.internal.text.Printable;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A regular expression. RE2 never backtracks, so no text that a user chooses can hold up an event loop. */
public final class Expression {
    private static final int MAX_INSTRUCTIONS = 1000;

    private final Pattern pattern;

    public Expression(String typed) {
        try {
            pattern = Pattern.compile(typed, Pattern.DOTALL);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("not a regular expression of RE2: " + e.getDescription(), e);
        }
        if (pattern.programSize() > MAX_INSTRUCTIONS) {
            throw new IllegalArgumentException("the expression has more than " + MAX_INSTRUCTIONS + " steps");
        }
    }

    boolean isFoundIn(byte[] text) {
        return pattern.matcher(new String(text, charsetOf(text))).find();
    }

    /** Puts the text in place of every match; {@code {1}} in it is the first group. Gives null where none is found. */
    Function<byte[], byte @Nullable []> replacedBy(String typed) {
        Template template = Template.parse(typed);
        List<String> groups = IntStream.rangeClosed(0, pattern.groupCount())
                .mapToObj(Integer::toString)
                .toList();
        if (!groups.containsAll(template.holes())) {
            throw new IllegalArgumentException(
                    "expected only groups from {0} to {" + pattern.groupCount() + "} in braces");
        }
        int[] holes = template.holes().stream().mapToInt(groups::indexOf).toArray();
        return text -> replace(text, template, holes);
    }

    private byte @Nullable [] replace(byte[] bytes, Template template, int[] groups) {
        Charset charset = charsetOf(bytes);
        String text = new String(bytes, charset);
        Matcher match = pattern.matcher(text);
        ByteArrayOutputStream result = new ByteArrayOutputStream();
        int end = -1;
        while (result.size() <= Operand.MAX_BYTES && match.find()) {
            // As in sed, an empty match counts neither right behind another match nor inside a character.
            if (match.end() != end
                    && (match.end() == text.length() || !Character.isLowSurrogate(text.charAt(match.end())))) {
                result.writeBytes(
                        text.substring(Math.max(0, end), match.start()).getBytes(charset));
                result.writeBytes(template.fill(
                        hole -> Objects.toString(match.group(groups[hole]), "").getBytes(charset)));
                end = match.end();
            }
        }
        result.writeBytes(text.substring(Math.max(0, end)).getBytes(charset));
        return end < 0 ? null : result.toByteArray();
    }

    /** What is not UTF-8 is matched byte by byte, and so stays as it was. */
    private static Charset charsetOf(byte[] text) {
        return Printable.isUtf8(text) ? UTF_8 : StandardCharsets.ISO_8859_1;
    }
}
