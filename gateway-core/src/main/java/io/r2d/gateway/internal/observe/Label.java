package io.r2d.gateway.internal.observe;

import java.util.Locale;

/** How an enum constant is written in logs, labels and JSON. */
public final class Label {
    private Label() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
