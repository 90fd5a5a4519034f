package io.r2d.cli.internal;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.r2d.gateway.internal.observe.Label;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.event.KeyValuePair;

/** The two forms of a log line. Callers escape users' text; whatever they miss still cannot start a line here. */
final class LogLine {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
            .withZone(ZoneId.systemDefault());
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}&&[^\t]]");
    private static final Pattern BARE = Pattern.compile("[\\w@.;:+-]+");

    private LogLine() {}

    static String text(ILoggingEvent event) {
        StringBuilder line = new StringBuilder(String.format(
                "%s %-5s %s", TIME.format(event.getInstant()), event.getLevel(), event.getFormattedMessage()));
        pairs(event)
                .forEach(
                        (key, value) -> line.append(' ').append(key).append('=').append(quoted(value.toString())));
        return Stream.concat(
                        Stream.of(line.toString()), stackTrace(event).lines().map(frame -> "    " + frame))
                .map(part -> CONTROL.matcher(part)
                        .replaceAll(found -> Matcher.quoteReplacement(Label.escaped(found.group()))))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    static String json(ILoggingEvent event) {
        ObjectNode line = JsonNodeFactory.instance
                .objectNode()
                .put("time", TIME.format(event.getInstant()))
                .put("level", event.getLevel().toString())
                .put("logger", event.getLoggerName())
                .put("message", event.getFormattedMessage());
        pairs(event)
                .forEach((key, value) -> line.set(
                        key,
                        value instanceof Double number ? line.numberNode(number) : line.textNode(value.toString())));
        if (event.getThrowableProxy() != null) {
            line.put("exception", stackTrace(event));
        }
        return line + "\n";
    }

    /** Those that have a value. */
    private static Map<String, Object> pairs(ILoggingEvent event) {
        Map<String, Object> pairs = new LinkedHashMap<>();
        for (KeyValuePair pair : Objects.requireNonNullElse(event.getKeyValuePairs(), List.<KeyValuePair>of())) {
            pairs.put(pair.key, pair.value instanceof Double ? pair.value : String.valueOf(pair.value));
        }
        pairs.values().removeIf(""::equals);
        return pairs;
    }

    private static String quoted(String value) {
        return BARE.matcher(value).matches() ? value : '"' + value.replace("\"", "\\\"") + '"';
    }

    private static String stackTrace(ILoggingEvent event) {
        return event.getThrowableProxy() == null ? "" : ThrowableProxyUtil.asString(event.getThrowableProxy());
    }
}
