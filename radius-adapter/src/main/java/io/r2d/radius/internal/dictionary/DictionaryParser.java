package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.packet.Hiding;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.Printable;
import io.r2d.radius.internal.text.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lines of one file in FreeRADIUS 3's format. A wrong one gets an {@link IllegalArgumentException}. */
final class DictionaryParser {
    private static final int MAX_NUMBER_PARTS = 8;
    private static final Pattern NAME = Pattern.compile("[!-~]{1,128}");
    private static final Pattern NUMBER = Pattern.compile("0[xX](\\p{XDigit}{1,16})|-?\\d{1,18}");
    private static final Pattern FORMAT = Pattern.compile("format=([124]),([012])(,c)?");
    private static final Pattern EXTENDED = Pattern.compile("(?:format|parent)=Extended-Vendor-Specific-([1-6])");
    private static final Set<String> CONTAINERS = Set.of("tlv", "extended", "long-extended");
    private static final Set<String> FLAGS = Set.of(
            "has_tag",
            "secret",
            "array",
            "concat",
            "virtual",
            "internal",
            "encrypt=0",
            "encrypt=1",
            "encrypt=2",
            "encrypt=3");

    private final Declarations declarations;
    /** The vendor, then the numbers that come before an attribute's own. */
    private List<Integer> scope = List.of(0);

    private final Deque<Block> blocks = new ArrayDeque<>();

    /** A BEGIN line that has not ended, and the scope outside it. */
    private record Block(String end, List<Integer> outside) {}

    DictionaryParser(Declarations declarations) {
        this.declarations = declarations;
    }

    void declare(String keyword, List<String> row) {
        switch (keyword) {
            case "ATTRIBUTE" -> attribute(expect(row, 4, 5, "ATTRIBUTE name number type [flags]"));
            case "VALUE" -> value(expect(row, 4, 4, "VALUE attribute name number"));
            case "ALIAS" ->
                declarations.addAlias(
                        name(expect(row, 3, 3, "ALIAS name attribute").get(1)), row.get(2));
            case "VENDOR" -> vendor(expect(row, 3, 4, "VENDOR name number [format=1,1]"));
            case "BEGIN-VENDOR" -> beginVendor(expect(row, 2, 3, "BEGIN-VENDOR name"));
            case "BEGIN-TLV" ->
                begin(
                        "END-TLV " + expect(row, 2, 2, "BEGIN-TLV attribute").get(1),
                        declarations.named(row.get(1)).number());
            case "END-VENDOR", "END-TLV" -> end(String.join(" ", row));
            default ->
                throw new IllegalArgumentException(
                        "expected ATTRIBUTE, VALUE, ALIAS, VENDOR, BEGIN-VENDOR, BEGIN-TLV, their END or $INCLUDE");
        }
    }

    static List<String> expect(List<String> row, int least, int most, String form) {
        if (row.size() < least || row.size() > most) {
            throw new IllegalArgumentException("expected " + form);
        }
        return row;
    }

    private void attribute(List<String> row) {
        // Old files name the vendor in place of the flags.
        Integer vendor = row.size() > 4 ? declarations.vendor(row.get(4)) : null;
        List<String> flags = row.size() > 4 && vendor == null ? flags(row.get(4)) : List.of();
        List<Integer> number = new ArrayList<>(vendor == null ? scope : List.of(vendor));
        Stream.of(row.get(2).split("\\.", -1)).forEach(part -> number.add(unsigned(part)));
        if (number.size() > MAX_NUMBER_PARTS + 1) {
            throw new IllegalArgumentException("a number has at most " + MAX_NUMBER_PARTS + " parts");
        }
        String word = row.get(3).toLowerCase(Locale.ROOT);
        ValueType element = ValueType.named(word);
        ValueType type = flags.contains("array") ? ValueType.OCTETS : element;
        boolean bytes = type == ValueType.STRING || type == ValueType.OCTETS;
        boolean tagged = flags.contains("has_tag");
        if (tagged && !bytes && type != ValueType.INTEGER) {
            throw new IllegalArgumentException("has_tag is for string, octets and integer");
        }
        Hiding hiding = hiding(flags, word);
        if (hiding != null && hiding != Hiding.SALTED && !bytes) {
            throw new IllegalArgumentException("encrypt=1 and encrypt=3 are for string and octets");
        }
        declarations.add(
                new Definition(
                        name(row.get(1)),
                        number.get(0),
                        number.get(1),
                        type,
                        tagged,
                        hiding,
                        hiding != null || flags.contains("secret"),
                        Map.of(),
                        List.copyOf(number.subList(2, number.size()))),
                CONTAINERS.contains(word));
    }

    private static List<String> flags(String text) {
        List<String> flags = List.of(text.split(",", -1));
        for (String flag : flags) {
            if (!FLAGS.contains(flag)) {
                throw new IllegalArgumentException(
                        "unknown flag " + Printable.quoted(flag) + Spelling.hint(flag, new TreeSet<>(FLAGS)));
            }
        }
        return flags;
    }

    private static @Nullable Hiding hiding(List<String> flags, String type) {
        if (flags.contains("encrypt=1")) {
            return type.equals("octets[24]") ? Hiding.FIXED_KEYS : Hiding.PASSWORD;
        }
        return flags.contains("encrypt=2") ? Hiding.SALTED : flags.contains("encrypt=3") ? Hiding.ASCEND : null;
    }

    private void value(List<String> row) {
        declarations.valuesOf(row.get(1)).putIfAbsent(name(row.get(2)), number(row.get(3)));
    }

    private void vendor(List<String> row) {
        VendorLayout layout = null;
        if (row.size() > 3) {
            Matcher format = match(FORMAT, row.get(3), "format=T,L or format=T,L,c, with T 1, 2 or 4 and L 0, 1 or 2");
            layout = new VendorLayout(unsigned(format.group(1)), unsigned(format.group(2)), format.group(3) != null);
        }
        int number = unsigned(row.get(2));
        if (number == 0) {
            throw new IllegalArgumentException("no vendor has the number 0");
        }
        declarations.addVendor(name(row.get(1)), number, layout);
    }

    private void beginVendor(List<String> row) {
        Integer vendor = declarations.vendor(row.get(1));
        if (vendor == null) {
            throw new IllegalArgumentException("no VENDOR is called " + Printable.quoted(row.get(1)));
        }
        List<Integer> inside = List.of(vendor);
        if (row.size() > 2) {
            Matcher space = match(EXTENDED, row.get(2), "format=Extended-Vendor-Specific-1 to -6");
            inside = List.of(0, Member.FIRST_EXTENDED - 1 + unsigned(space.group(1)), Types.VENDOR_SPECIFIC, vendor);
        }
        begin("END-VENDOR " + row.get(1), inside);
    }

    private void begin(String end, List<Integer> inside) {
        blocks.push(new Block(end, scope));
        scope = inside;
    }

    private void end(String line) {
        Block block = blocks.poll();
        if (block == null || !block.end().equalsIgnoreCase(line)) {
            throw new IllegalArgumentException(block == null ? "nothing has begun" : "expected " + block.end());
        }
        scope = block.outside();
    }

    private static String name(String word) {
        return match(NAME, word, "a name of at most 128 ASCII characters").group();
    }

    private static long number(String word) {
        String hex = match(NUMBER, word, "a number, in decimal or after 0x").group(1);
        return hex == null ? Long.parseLong(word) : Long.parseUnsignedLong(hex, 16);
    }

    private static int unsigned(String word) {
        long number = number(word);
        if (number >>> 32 != 0) {
            throw new IllegalArgumentException("expected a number from 0 to 4294967295");
        }
        return (int) number;
    }

    private static Matcher match(Pattern pattern, String word, String expected) {
        Matcher matcher = pattern.matcher(word);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("expected " + expected);
        }
        return matcher;
    }
}
