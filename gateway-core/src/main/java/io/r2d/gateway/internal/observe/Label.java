package io.r2d.gateway.internal.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.radius.internal.text.Printable;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** How things are written in logs, labels and JSON. */
public final class Label {
    private Label() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Text that a user or a NAS chose. */
    public static String escaped(String text) {
        return Printable.escaped(text.getBytes(UTF_8));
    }

    /** To the microsecond. */
    public static double millis(long nanos) {
        return TimeUnit.NANOSECONDS.toMicros(nanos) / 1000.0;
    }
}
