package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.packet.Hiding;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the dictionary says about one attribute.
 *
 * @param tagged the value may begin with an RFC 2868 tag
 * @param sensitive the value is a credential or a key, and is never shown
 * @param values enumerated values by name; where a number has several names, the first is shown
 * @param path the numbers that lead to this value inside the attribute of that vendor and type; empty if it is the
 *     whole attribute. 241.5 has type 241 and path [5]; 245.26.9.1 has vendor 0, type 245 and path [26, 9, 1]
 */
public record Definition(
        String name,
        int vendor,
        int type,
        ValueType valueType,
        boolean tagged,
        @Nullable Hiding hiding,
        boolean sensitive,
        Map<String, Long> values,
        List<Integer> path) {
    /** The highest tag; a first byte above it is data (RFC 2868 section 3.1). */
    public static final int MAX_TAG = 0x1f;

    /** A whole attribute. */
    public Definition(
            String name,
            int vendor,
            int type,
            ValueType valueType,
            boolean tagged,
            @Nullable Hiding hiding,
            boolean sensitive,
            Map<String, Long> values) {
        this(name, vendor, type, valueType, tagged, hiding, sensitive, values, List.of());
    }

    /** Whether this lies inside one of the attributes 241 to 246 (RFC 6929). */
    public boolean isExtended() {
        return Member.isExtended(vendor, type) && !path.isEmpty();
    }

    /** How many leading bytes of this value are its tag: 0 or 1. */
    public int tagLength(byte[] value) {
        boolean alwaysTagged = hiding != null || valueType == ValueType.INTEGER;
        return tagged && value.length > 0 && (alwaysTagged || (value[0] & 0xff) <= MAX_TAG) ? 1 : 0;
    }

    List<Integer> number() {
        return number(vendor, type, path);
    }

    static List<Integer> number(int vendor, int type, List<Integer> path) {
        return path.isEmpty()
                ? List.of(vendor, type)
                : Stream.concat(Stream.of(vendor, type), path.stream()).toList();
    }
}
