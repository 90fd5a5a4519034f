package io.r2d.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.slf4j.event.KeyValuePair;

class QueuedAppenderTest {
    private final CompletableFuture<Boolean> writing = new CompletableFuture<>();
    private final CompletableFuture<Boolean> unblocked = new CompletableFuture<>();
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private final QueuedAppender appender = new QueuedAppender(new PrintStream(written) {
        @Override
        public void flush() {
            writing.complete(true);
            unblocked.join();
        }
    });

    @Test
    void aBlockedStreamCostsLinesAndNoWaitAndWarningsGoLast() throws Exception {
        block();
        IntStream.range(0, QueuedAppender.MAX_WAITING).forEach(i -> appender.doAppend(event(Level.INFO, "chatter")));
        appender.doAppend(event(Level.WARN, "important"));
        assertThat(appender.lost()).isEqualTo(QueuedAppender.RESERVED);

        unblocked.complete(true);
        await().atMost(Duration.ofSeconds(60))
                .until(() -> written.toString(UTF_8).contains("important"));
        assertThat(written.toString(UTF_8)).containsOnlyOnce(QueuedAppender.RESERVED + " log lines were lost");
        appender.stop();
    }

    @Test
    void stoppingWritesWhatIsWaiting() throws Exception {
        block();
        appender.doAppend(event(Level.INFO, "last words"));
        unblocked.complete(true);
        appender.stop();
        assertThat(written.toString(UTF_8)).endsWith("INFO  last words\n");
    }

    @Test
    void textCannotForgeALineOrAField() {
        LoggingEvent event = event(Level.WARN, "a\nb\u001b[2J");
        event.addKeyValuePair(new KeyValuePair("user", "x\" outcome=accept"));
        assertThat(LogLine.text(event)).endsWith(" WARN  a\\x0ab\\x1b[2J user=\"x\\\" outcome=accept\"\n");
    }

    @Test
    void jsonKeepsAStackTraceOnTheOneLine() throws Exception {
        LoggingEvent event = event(Level.ERROR, "a\n\"b\"");
        event.setThrowableProxy(new ThrowableProxy(new IllegalStateException("broken")));
        String line = LogLine.json(event);
        assertThat(line).hasLineCount(1);
        assertThat(new ObjectMapper().readTree(line).get("message").asText()).isEqualTo("a\n\"b\"");
        assertThat(new ObjectMapper().readTree(line).get("exception").asText())
                .contains("IllegalStateException: broken");
    }

    private void block() throws Exception {
        appender.start();
        appender.doAppend(event(Level.INFO, "first"));
        writing.get(60, TimeUnit.SECONDS);
    }

    private static LoggingEvent event(Level level, String message) {
        LoggingEvent event = new LoggingEvent();
        event.setInstant(Instant.EPOCH);
        event.setLevel(level);
        event.setMessage(message);
        return event;
    }
}
