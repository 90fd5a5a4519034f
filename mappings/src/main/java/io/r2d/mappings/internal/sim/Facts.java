package io.r2d.mappings.internal.sim;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What has been said in a login, by the handset and by the network. All values are printable ASCII. The handset's are
 * wishes that nobody has verified until the server accepts.
 */
public record Facts(Map<Fact, String> handset, Map<Fact, String> network) {
    public static final Facts NONE = new Facts(Map.of(), Map.of());

    public boolean isEmpty() {
        return handset.isEmpty() && network.isEmpty();
    }

    /** These, except where the later ones say otherwise. */
    public Facts then(Facts later) {
        if (isEmpty() || later.isEmpty()) {
            return later.isEmpty() ? this : later;
        }
        return new Facts(merge(handset, later.handset), merge(network, later.network));
    }

    /** Under names such as {@code Handset-APN} and {@code Network-PDN-Type}. */
    public Map<String, String> named() {
        Map<String, String> named = new LinkedHashMap<>();
        handset.forEach((fact, value) -> named.put("Handset-" + fact, value));
        network.forEach((fact, value) -> named.put("Network-" + fact, value));
        return named;
    }

    /** The same, after what the user's name tells if it is a 3GPP identity. */
    public Map<String, String> named(String user) {
        SimIdentity identity = SimIdentity.of(user);
        Map<String, String> named = new LinkedHashMap<>();
        if (identity != null) {
            named.put("Method", identity.method());
            named.put("Identity", identity.kind());
            named.put("MCC", identity.mcc());
            named.put("MNC", identity.mnc());
            named.values().removeIf(String::isEmpty);
        }
        named.putAll(named());
        return named;
    }

    private static Map<Fact, String> merge(Map<Fact, String> earlier, Map<Fact, String> later) {
        Map<Fact, String> merged = new EnumMap<>(Fact.class);
        merged.putAll(earlier);
        merged.putAll(later);
        return merged;
    }
}
