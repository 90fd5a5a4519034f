package io.r2d.gateway.internal.config;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.AvpType;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.gateway.ConfigurationException;
import io.r2d.mappings.internal.dictionary.AvpDefinition;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.text.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Reads {@code diameter.avps}, or a profile's. */
final class AvpReader {
    private static final int MAX_AVPS = 10_000;
    private static final long MAX_NUMBER = 0xffffffffL;

    /** RFC 6733 sections 4.2 and 4.3. */
    private static final Map<String, AvpType> TYPES = new TreeMap<>(Map.ofEntries(
            Map.entry("OctetString", AvpType.OCTETS),
            Map.entry("UTF8String", AvpType.TEXT),
            Map.entry("DiameterIdentity", AvpType.TEXT),
            Map.entry("DiameterURI", AvpType.TEXT),
            Map.entry("IPFilterRule", AvpType.TEXT),
            Map.entry("Integer32", AvpType.INTEGER32),
            Map.entry("Integer64", AvpType.INTEGER64),
            Map.entry("Unsigned32", AvpType.UNSIGNED32),
            Map.entry("Unsigned64", AvpType.UNSIGNED64),
            Map.entry("Enumerated", AvpType.INTEGER32),
            Map.entry("Time", AvpType.TIME),
            Map.entry("Address", AvpType.ADDRESS),
            Map.entry("Grouped", AvpType.GROUPED)));

    private final RadiusDictionary attributes;
    private final Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<List<Integer>> numbers = new HashSet<>();

    AvpReader(RadiusDictionary attributes) {
        this.attributes = attributes;
        names.addAll(AvpDictionary.BUILT_IN.names());
    }

    List<AvpDefinition> read(Setting list) throws ConfigurationException {
        if (list.items().size() > MAX_AVPS) {
            throw list.error("at most " + MAX_AVPS + " AVPs can be declared");
        }
        List<AvpDefinition> declared = new ArrayList<>();
        for (Setting entry : list.items()) {
            declared.add(avp(entry.withKeys("name", "code", "vendor", "type", "mandatory", "secret", "values")));
        }
        return declared;
    }

    private AvpDefinition avp(Setting entry) throws ConfigurationException {
        String name = entry.get("name").text().strip();
        if (!name.matches("(?i)(?!(Attr|AVP)-\\d)[\\w-]{1,100}")) {
            throw entry.get("name").error("expected a name of letters, digits and hyphens, such as RAT-Type");
        }
        if (attributes.find(name) != null || !names.add(name)) {
            throw entry.get("name").error("another attribute or AVP has this name");
        }
        int vendor = entry.get("vendor").isPresent() ? (int) number(entry.get("vendor"), 0, MAX_NUMBER - 1) : 0;
        int code = (int) number(entry.get("code"), vendor == 0 ? Avp.LAST_RADIUS_CODE + 1 : 0, MAX_NUMBER);
        Definition attribute = attributes.find(vendor, code);
        if (KnownAvp.find(vendor, code) != null
                || (attribute != null && attribute.sensitive())
                || !numbers.add(List.of(vendor, code))) {
            throw entry.get("code").error("another attribute or AVP has this number");
        }
        AvpType type = type(entry.get("type"));
        Map<String, Long> values = new LinkedHashMap<>();
        for (Map.Entry<String, Setting> value : entry.get("values").entries().entrySet()) {
            if (type != AvpType.INTEGER32 && type != AvpType.UNSIGNED32) {
                throw entry.get("values").error("is only for Enumerated, Integer32 and Unsigned32");
            }
            long least = type == AvpType.INTEGER32 ? Integer.MIN_VALUE : 0;
            values.put(value.getKey(), number(value.getValue(), least, least + MAX_NUMBER));
        }
        return new AvpDefinition(
                name,
                vendor,
                code,
                type,
                Values.bool(entry.get("mandatory"), false),
                Values.bool(entry.get("secret"), false),
                Collections.unmodifiableMap(values));
    }

    private static AvpType type(Setting setting) throws ConfigurationException {
        String word = setting.text().strip();
        for (Map.Entry<String, AvpType> type : TYPES.entrySet()) {
            if (type.getKey().equalsIgnoreCase(word)) {
                return type.getValue();
            }
        }
        throw setting.error(
                "expected one of " + String.join(", ", TYPES.keySet()) + Spelling.hint(word, TYPES.keySet()));
    }

    private static long number(Setting setting, long least, long most) throws ConfigurationException {
        String text = setting.text().strip();
        if (!text.matches("-?\\d{1,18}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw setting.error("expected a whole number from " + least + " to " + most);
        }
        return Long.parseLong(text);
    }
}
