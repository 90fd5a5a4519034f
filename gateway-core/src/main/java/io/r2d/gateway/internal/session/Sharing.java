package io.r2d.gateway.internal.session;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets sessions share one copy of what most of them have in common. Races are harmless: the values are immutable. */
final class Sharing<T> {
    private static final int SIZE = 4096;

    private final List<@Nullable T> latest = new ArrayList<>(Collections.nCopies(SIZE, null));

    /** An equal value that was seen before, if it is still remembered; otherwise this one. */
    T of(T value) {
        int at = value.hashCode() & (SIZE - 1);
        T earlier = latest.get(at);
        if (earlier != null && earlier.equals(value)) {
            return earlier;
        }
        latest.set(at, value);
        return value;
    }
}
