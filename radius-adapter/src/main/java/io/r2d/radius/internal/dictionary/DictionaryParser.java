package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.packet.Hiding;
import io.r2d.radius.internal.text.TextFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads the built-in dictionary, which is written in FreeRADIUS's format. */
final class DictionaryParser {
    private final List<Definition> definitions = new ArrayList<>();
    private final Map<String, Map<String, Long>> values = new HashMap<>();
    private final Map<String, Integer> vendors = new HashMap<>();
    private final Map<Integer, VendorLayout> layouts = new HashMap<>();
    private int vendor;

    RadiusDictionary parse(String text) {
        TextFile.rows(text).forEach(this::declare);
        return new RadiusDictionary(definitions, layouts);
    }

    private void declare(List<String> row) {
        switch (row.get(0)) {
            case "ATTRIBUTE" -> attribute(row);
            case "VALUE" -> valuesOf(row.get(1)).put(row.get(2), Long.parseLong(row.get(3)));
            case "VENDOR" -> vendor(row);
            case "BEGIN-VENDOR" -> vendor = Objects.requireNonNull(vendors.get(row.get(1)));
            case "END-VENDOR" -> vendor = 0;
            default -> throw new IllegalArgumentException("unknown dictionary line " + row);
        }
    }

    private void attribute(List<String> row) {
        List<String> flags = row.size() > 4 ? List.of(row.get(4).split(",", -1)) : List.of();
        ValueType type = ValueType.valueOf(row.get(3).toUpperCase(Locale.ROOT));
        Hiding hiding = null;
        if (flags.contains("encrypt=1")) {
            hiding = type == ValueType.OCTETS ? Hiding.FIXED_KEYS : Hiding.PASSWORD;
        } else if (flags.contains("encrypt=2")) {
            hiding = Hiding.SALTED;
        }
        List<Integer> number =
                Stream.of(row.get(2).split("\\.", -1)).map(Integer::valueOf).toList();
        definitions.add(new Definition(
                row.get(1),
                vendor,
                number.get(0),
                type,
                flags.contains("has_tag"),
                hiding,
                hiding != null || flags.contains("secret"),
                Collections.unmodifiableMap(valuesOf(row.get(1))),
                number.subList(1, number.size())));
    }

    private void vendor(List<String> row) {
        int number = Integer.parseInt(row.get(2));
        vendors.put(row.get(1), number);
        if (row.size() > 3) {
            String[] format = row.get(3).substring("format=".length()).split(",", -1);
            layouts.put(
                    number,
                    new VendorLayout(Integer.parseInt(format[0]), Integer.parseInt(format[1]), format.length > 2));
        }
    }

    private Map<String, Long> valuesOf(String attribute) {
        return values.computeIfAbsent(attribute, name -> new LinkedHashMap<>());
    }
}
