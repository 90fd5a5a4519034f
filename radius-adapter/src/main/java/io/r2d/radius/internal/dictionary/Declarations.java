package io.r2d.radius.internal.dictionary;

import io.r2d.radius.internal.packet.Hiding;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.Printable;
import io.r2d.radius.internal.text.Spelling;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the lines read so far add up to. Of several names for one number the last is shown, as in FreeRADIUS, but the
 * built-in dictionary keeps its names and its hiding, and nothing that is masked is ever unmasked. A declaration that
 * cannot stand gets an {@link IllegalArgumentException}.
 */
final class Declarations {
    /** Many vendors send credentials in clear, and then only the name gives them away. */
    private static final Pattern CREDENTIAL = Pattern.compile(
            "passw|passphrase|pwd|secret|credential|key|psk|pmk|msk|digest|response|token|\\bpin\\b",
            Pattern.CASE_INSENSITIVE);

    private final Map<String, Definition> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Map<String, Long>> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Integer> vendors = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<Integer, VendorLayout> layouts = new HashMap<>();
    private final Map<List<Integer>, Definition> byNumber = new HashMap<>();
    private final Map<List<Integer>, Hiding> hidings = new HashMap<>();
    private final Set<List<Integer>> secrets = new HashSet<>();
    private final Set<List<Integer>> containers = new HashSet<>();
    private Map<List<Integer>, Definition> builtIn = Map.of();
    private Set<Definition> originals = Set.of();

    /** What has been declared so far is the built-in dictionary. */
    void seal() {
        builtIn = Map.copyOf(byNumber);
        originals = Set.copyOf(byName.values());
    }

    void addVendor(String name, int vendor, @Nullable VendorLayout layout) {
        vendors.put(name, vendor);
        if (layout != null && !layout.equals(layoutOf(vendor))) {
            if (originals.stream().anyMatch(definition -> definition.vendor() == vendor)) {
                throw new IllegalArgumentException("this vendor's format is built in, and cannot change");
            }
            layouts.put(vendor, layout);
        }
    }

    @Nullable
    Integer vendor(String name) {
        return vendors.get(name);
    }

    void add(Definition definition, boolean container) {
        check(definition);
        List<Integer> number = definition.number();
        byName.merge(definition.name(), definition, (old, next) -> originals.contains(old) ? old : next);
        Definition original = builtIn.get(number);
        if (original == null) {
            byNumber.put(number, definition);
        }
        boolean mayHide =
                builtIn.isEmpty() || (definition.vendor() != 0 && (original == null || original.hiding() == null));
        if (definition.hiding() != null && definition.path().isEmpty() && mayHide) {
            hidings.put(number, definition.hiding());
        }
        if (definition.sensitive()) {
            secrets.add(number);
        }
        if (container) {
            containers.add(number);
        }
    }

    void addAlias(String name, String target) {
        Definition definition = named(target);
        byName.putIfAbsent(name, definition);
        if (!named(name).number().equals(definition.number())) {
            throw new IllegalArgumentException("another attribute has this name");
        }
    }

    /** The attribute may be declared later. */
    Map<String, Long> valuesOf(String attribute) {
        return values.computeIfAbsent(attribute, name -> new LinkedHashMap<>());
    }

    Definition named(String name) {
        Definition definition = byName.get(name);
        if (definition == null) {
            throw new IllegalArgumentException(
                    "no ATTRIBUTE is called " + Printable.quoted(name) + Spelling.hint(name, byName.keySet()));
        }
        return definition;
    }

    RadiusDictionary toDictionary() {
        byNumber.values().stream().filter(this::isCredential).forEach(found -> secrets.add(found.number()));
        Set<List<Integer>> holders =
                secrets.stream().flatMap(Declarations::prefixes).collect(Collectors.toSet());
        Map<String, Definition> names = new HashMap<>();
        byName.forEach((name, declared) -> {
            if (!isInternal(declared)) {
                names.put(name, settle(declared, holders));
            }
        });
        List<Definition> shown = byNumber.values().stream()
                .filter(declared -> !isInternal(declared))
                .map(declared -> settle(declared, holders))
                .toList();
        return new RadiusDictionary(shown, names, layouts, builtIn.keySet());
    }

    private void check(Definition definition) {
        Definition namesake = byName.get(definition.name());
        List<Integer> number = definition.number();
        // Files disagree with the RFCs about a few names, such as Digest-Response, and must load all the same.
        if (namesake != null && !namesake.number().equals(number) && !originals.contains(namesake)) {
            throw new IllegalArgumentException("another attribute has this name");
        }
        if (definition.vendor() != 0 && !layoutOf(definition.vendor()).hasRoomFor(definition.type())) {
            throw new IllegalArgumentException("the number is too large for the vendor's format");
        }
        boolean ofVendor = definition.isExtended()
                && definition.path().size() == Member.VENDOR_PATH
                && definition.path().get(0) == Types.VENDOR_SPECIFIC;
        if (!definition.path().isEmpty() && !ofVendor && !containers.contains(number.subList(0, number.size() - 1))) {
            throw new IllegalArgumentException("the attribute that holds it must be declared first, as a tlv");
        }
        if (!definition.path().isEmpty() && number.get(number.size() - 1) >>> 8 != 0) {
            throw new IllegalArgumentException("a number inside another attribute is at most 255");
        }
    }

    /** Tags, hiding and masking go by number, since a packet has no names. */
    private Definition settle(Definition declared, Set<List<Integer>> holders) {
        List<Integer> number = declared.number();
        Definition shown = Objects.requireNonNull(byNumber.get(number));
        Map<String, Long> names = valuesOf(declared.name());
        return new Definition(
                declared.name(),
                declared.vendor(),
                declared.type(),
                declared.valueType(),
                shown.tagged(),
                hidings.get(number),
                holders.contains(number) || prefixes(number).anyMatch(secrets::contains) || isCredential(declared),
                Collections.unmodifiableMap(names.isEmpty() ? valuesOf(shown.name()) : names),
                declared.path());
    }

    private boolean isCredential(Definition declared) {
        return (declared.valueType() == ValueType.STRING || declared.valueType() == ValueType.OCTETS)
                && !originals.contains(declared)
                && CREDENTIAL.matcher(declared.name()).find();
    }

    private VendorLayout layoutOf(int vendor) {
        return layouts.getOrDefault(vendor, VendorLayout.STANDARD);
    }

    /** FreeRADIUS numbers its own variables above 255. No packet has them. */
    private static boolean isInternal(Definition definition) {
        return definition.vendor() == 0 && definition.type() >>> 8 != 0;
    }

    /** The number itself, and those of the attributes around it. */
    private static Stream<List<Integer>> prefixes(List<Integer> number) {
        return IntStream.rangeClosed(2, number.size()).mapToObj(size -> number.subList(0, size));
    }
}
