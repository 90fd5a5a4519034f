package io.r2d.radius.internal.dictionary;

import java.nio.file.Path;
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
    private final Map<List<Integer>, Definition> byNumber = new HashMap<>();
    private final Map<String, Definition> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Integer, VendorLayout> layouts;
    private final Set<List<Integer>> builtIn;

    RadiusDictionary(
            List<Definition> shown,
            Map<String, Definition> names,
            Map<Integer, VendorLayout> layouts,
            Set<List<Integer>> builtIn) {
        this.layouts = Map.copyOf(layouts);
        this.builtIn = Set.copyOf(builtIn);
        byName.putAll(names);
        for (Definition definition : shown) {
            byNumber.put(definition.number(), definition);
            if (definition.path().isEmpty() && definition.vendor() == 0) {
                standard[definition.type()] = definition;
            } else if (definition.path().isEmpty()) {
                ofVendors.put(key(definition.vendor(), definition.type()), definition);
            }
        }
    }

    /** The attributes of the RFCs and of a few common vendors. */
    public static RadiusDictionary builtIn() {
        return BuiltIn.DICTIONARY;
    }

    /** Parsed once, when it is first asked for. */
    private static final class BuiltIn {
        static final RadiusDictionary DICTIONARY = loadBuiltIn();
    }

    private static RadiusDictionary loadBuiltIn() {
        try {
            return load(List.of());
        } catch (DictionaryException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The built-in dictionary with these FreeRADIUS 3 files on top of it. */
    public static RadiusDictionary load(List<Path> files) throws DictionaryException {
        return new DictionaryLoader().load(files);
    }

    public @Nullable Definition find(int vendor, int type) {
        return vendor == 0 && type >>> 8 == 0 ? standard[type] : ofVendors.get(key(vendor, type));
    }

    public @Nullable Definition find(int vendor, int type, List<Integer> path) {
        return byNumber.get(Definition.number(vendor, type, path));
    }

    /** Also finds what lies inside another attribute; see {@link Definition#path}. */
    public @Nullable Definition find(String name) {
        return byName.get(name);
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(byName.keySet());
    }

    /**
     * The attribute's name, or its number in the form that radclient prints. The attribute table and the metrics go by
     * it, so for a standard attribute it is the same whatever files are loaded.
     */
    public String nameOf(int vendor, int type) {
        Definition definition = find(vendor, type);
        if (definition != null && (vendor != 0 || builtIn.contains(definition.number()))) {
            return definition.name();
        }
        return vendor == 0
                ? "Attr-" + type
                : "Attr-26." + Integer.toUnsignedString(vendor) + "." + Integer.toUnsignedString(type);
    }

    public VendorLayout layoutOf(int vendor) {
        return layouts.getOrDefault(vendor, VendorLayout.STANDARD);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RadiusDictionary that
                && byNumber.equals(that.byNumber)
                && byName.equals(that.byName)
                && layouts.equals(that.layouts);
    }

    @Override
    public int hashCode() {
        return byNumber.hashCode();
    }

    private static long key(int vendor, int type) {
        return (long) vendor << 32 | Integer.toUnsignedLong(type);
    }
}
