package io.r2d.radius.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import io.r2d.radius.internal.dictionary.ValueType;
import io.r2d.radius.internal.packet.Attribute;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One attribute value, without its tag, to and from text. */
public final class ValueText {
    private static final long MAX_INTEGER = 0xffffffffL;
    private static final DateTimeFormatter FREERADIUS_DATE = DateTimeFormatter.ofPattern(
                    "MMM d uuuu HH:mm:ss zzz", Locale.ENGLISH)
            .withResolverStyle(ResolverStyle.STRICT);

    private ValueText() {}

    /** A value of the wrong size for its type is shown in hex. */
    public static String format(ValueType type, Map<String, Long> names, byte[] value) {
        long number = Attribute.of(0, value).number();
        String text = switch (type) {
            case STRING -> Printable.quoted(value);
            case OCTETS -> value.length > 3 && Printable.isText(value) ? Printable.quoted(value) : null;
            case INTEGER -> number < 0 ? null : nameOf(number, names);
            case DATE -> number < 0 ? null : Instant.ofEpochSecond(number).toString();
            case IPADDR -> value.length == 4 ? NetUtil.bytesToIpAddress(value) : null;
            case IPV6ADDR -> value.length == 16 ? NetUtil.bytesToIpAddress(value) : null;
            case IPV6PREFIX -> formatPrefix(value);
            case IFID -> value.length == 8 ? HexFormat.of().formatHex(value).replaceAll("(.{4})(?!$)", "$1:") : null;
        };
        return text != null ? text : "0x" + HexFormat.of().formatHex(value);
    }

    /**
     * Any type may be written as unquoted {@code 0x} hex, except that for a string this is text like any other.
     *
     * @throws IllegalArgumentException saying what was expected; the message does not repeat the value
     */
    static byte[] parse(ValueType type, Map<String, Long> names, byte[] literal, boolean quoted) {
        String text = new String(literal, UTF_8);
        if (!quoted && text.startsWith("0x") && type != ValueType.STRING && type != ValueType.INTEGER) {
            if (!text.matches("0x(\\p{XDigit}{2})*+")) {
                throw new IllegalArgumentException("expected pairs of hex digits after 0x");
            }
            return HexFormat.of().parseHex(text.substring(2));
        }
        return switch (type) {
            case STRING, OCTETS -> literal;
            case INTEGER -> unsigned(parseInteger(text, names));
            case DATE -> unsigned(parseDate(text));
            case IPADDR -> address(text, 4);
            case IPV6ADDR -> address(text, 16);
            case IPV6PREFIX -> parsePrefix(text);
            case IFID -> parseInterfaceId(text);
        };
    }

    private static String nameOf(long number, Map<String, Long> names) {
        return names.entrySet().stream()
                .filter(name -> name.getValue() == number)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(Long.toString(number));
    }

    private static @Nullable String formatPrefix(byte[] value) {
        return value.length < 2 || value.length > 18
                ? null
                : NetUtil.bytesToIpAddress(Arrays.copyOfRange(value, 2, 18)) + "/" + (value[1] & 0xff);
    }

    private static byte[] parsePrefix(String text) {
        Matcher prefix = Pattern.compile("(.+)/(\\d{1,3})").matcher(text);
        if (!prefix.matches() || Integer.parseInt(prefix.group(2)) > 128) {
            throw new IllegalArgumentException("expected a prefix such as 2001:db8::/32");
        }
        return ByteBuffer.allocate(18)
                .putShort(Short.parseShort(prefix.group(2)))
                .put(address(prefix.group(1), 16))
                .array();
    }

    private static byte[] parseInterfaceId(String text) {
        if (!text.matches("\\p{XDigit}{1,4}(:\\p{XDigit}{1,4}){3}")) {
            throw new IllegalArgumentException("expected an interface id such as 0:0:0:1");
        }
        return Arrays.copyOfRange(address("::" + text, 16), 8, 16);
    }

    private static long parseInteger(String text, Map<String, Long> names) {
        for (Map.Entry<String, Long> name : names.entrySet()) {
            if (name.getKey().equalsIgnoreCase(text)) {
                return name.getValue();
            }
        }
        if (text.matches("0x\\p{XDigit}{1,8}")) {
            return Long.parseLong(text.substring(2), 16);
        }
        if (text.matches("\\d{1,18}")) {
            return Long.parseLong(text);
        }
        throw new IllegalArgumentException("expected a number"
                + (names.isEmpty() ? "" : " or a value's name" + Spelling.hint(text, names.keySet())));
    }

    private static long parseDate(String text) {
        try {
            if (text.matches("\\d{1,18}")) {
                return Long.parseLong(text);
            }
            return text.matches("\\d.*")
                    ? OffsetDateTime.parse(text).toEpochSecond()
                    : ZonedDateTime.parse(text.replaceAll(" +", " "), FREERADIUS_DATE)
                            .toEpochSecond();
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    "expected Unix seconds, 2026-01-31T12:00:00Z or \"Jan 31 2026 12:00:00 UTC\"", e);
        }
    }

    private static byte[] unsigned(long number) {
        if (number < 0 || number > MAX_INTEGER) {
            throw new IllegalArgumentException("expected a value that fits in 32 bits");
        }
        return Attribute.of(0, number).value();
    }

    private static byte[] address(String text, int size) {
        byte[] address = NetUtil.createByteArrayFromIpAddressString(text);
        if (address == null || address.length != size) {
            throw new IllegalArgumentException("expected an " + (size == 4 ? "IPv4" : "IPv6") + " address");
        }
        return address;
    }
}
