package io.r2d.gateway.internal.observe;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A value for each kind of problem and each party, found without building a key. */
final class Slots<T> {
    /** Kinds are fixed and parties are configured; this is for names that reloads have left behind. */
    static final int MAX_PARTIES = 10_000;

    private final Map<Object, Map<String, T>> byKind = new ConcurrentHashMap<>();
    private final Function<String, T> create;

    Slots(Supplier<T> create) {
        this.create = party -> create.get();
    }

    T get(Object kind, String party) {
        Map<String, T> parties = byKind.computeIfAbsent(kind, unused -> new ConcurrentHashMap<>());
        if (parties.size() > MAX_PARTIES) {
            parties.clear();
        }
        return parties.computeIfAbsent(party, create);
    }

    void forget(Object kind) {
        byKind.remove(kind);
    }

    Stream<T> all() {
        return byKind.values().stream().flatMap(parties -> parties.values().stream());
    }
}
