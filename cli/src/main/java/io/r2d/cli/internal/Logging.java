package io.r2d.cli.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import org.slf4j.LoggerFactory;

/** Adjusts Logback, which {@code logback.xml} has set up. */
final class Logging {
    private Logging() {}

    static void setLevel(String level) {
        ((LoggerContext) LoggerFactory.getILoggerFactory()).getLogger("io.r2d").setLevel(Level.toLevel(level));
    }
}
