package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.text.TextFile;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Attribute definitions by number and by name, and the layouts of vendors. Immutable. */
public final class RadiusDictionary {
    private final @Nullable Definition[] standard = new Definition[256];
    private final Map<Long, Definition> ofVendors = new HashMap<>();
    private final Map<String, Definition> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Integer, VendorLayout> layouts;

    RadiusDictionary(List<Definition> definitions, Map<Integer, VendorLayout> layouts) {
        this.layouts = Map.copyOf(layouts);
        for (Definition definition : definitions) {
            byName.put(definition.name(), definition);
            if (!definition.path().isEmpty()) {
                continue;
            }
            if (definition.vendor() == 0) {
                standard[definition.type()] = definition;
            } else {
                ofVendors.put(key(definition.vendor(), definition.type()), definition);
            }
        }
    }

    /** The attributes of the RFCs and of a few common vendors. */
    public static RadiusDictionary builtIn() {
        return new DictionaryParser().parse(TextFile.resource(RadiusDictionary.class, "dictionary"));
    }

    public @Nullable Definition find(int vendor, int type) {
        return vendor == 0 && type >>> 8 == 0 ? standard[type] : ofVendors.get(key(vendor, type));
    }

    /** Also finds what lies inside another attribute; see {@link Definition#path}. */
    public @Nullable Definition find(String name) {
        return byName.get(name);
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(byName.keySet());
    }

    /** The attribute's name, or its number in the form that radclient prints. */
    public String nameOf(int vendor, int type) {
        Definition definition = find(vendor, type);
        if (definition != null) {
            return definition.name();
        }
        return vendor == 0
                ? "Attr-" + type
                : "Attr-26." + Integer.toUnsignedString(vendor) + "." + Integer.toUnsignedString(type);
    }

    public VendorLayout layoutOf(int vendor) {
        return layouts.getOrDefault(vendor, VendorLayout.STANDARD);
    }

    private static long key(int vendor, int type) {
        return (long) vendor << 32 | Integer.toUnsignedLong(type);
    }
}
