package io.r2d.cli.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.observe.Observer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adjusts Logback, which {@code logback.xml} has set up. As an observer it follows the {@code log} settings. */
final class Logging implements Observer {
    @Override
    public void configured(Config config) {
        setLevel(config.log().level());
        appender().setJson(config.log().json());
    }

    static void setLevel(String level) {
        context().getLogger("io.r2d").setLevel(Level.toLevel(level));
    }

    static QueuedAppender appender() {
        return (QueuedAppender) context().getLogger(Logger.ROOT_LOGGER_NAME).getAppender("stderr");
    }

    private static LoggerContext context() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }
}
