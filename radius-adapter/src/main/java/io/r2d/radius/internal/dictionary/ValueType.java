package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.text.Printable;
import io.r2d.radius.internal.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How an attribute's bytes are written as text. */
public enum ValueType {
    STRING("string"),
    OCTETS("octets", "abinary", "tlv", "vsa", "evs", "extended", "long-extended"),
    BYTE("byte", "uint8"),
    SHORT("short", "uint16"),
    INTEGER("integer", "uint32"),
    INTEGER64("integer64", "uint64"),
    SIGNED("signed", "int32"),
    DATE("date"),
    IPADDR("ipaddr", "ipv4addr"),
    IPV6ADDR("ipv6addr"),
    COMBO_IP("combo-ip"),
    IPV4PREFIX("ipv4prefix", "cidr"),
    IPV6PREFIX("ipv6prefix"),
    IFID("ifid"),
    ETHER("ether");

    private static final Pattern SIZED = Pattern.compile("octets\\[[1-9]\\d{0,2}]");
    private static final Map<String, ValueType> BY_WORD = new TreeMap<>();

    static {
        Stream.of(values()).forEach(type -> type.words.forEach(word -> BY_WORD.put(word, type)));
    }

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    private final List<String> words;

    ValueType(String... words) {
        this.words = List.of(words);
    }

    /** The type for a word of a dictionary file. */
    static ValueType named(String word) {
        ValueType type = SIZED.matcher(word).matches() ? OCTETS : BY_WORD.get(word);
        if (type == null) {
            throw new IllegalArgumentException(
                    "unknown type " + Printable.quoted(word) + Spelling.hint(word, BY_WORD.keySet()));
        }
        return type;
    }
}
