package io.r2d.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** Writes the log on a thread of its own. When standard error is slow, lines are lost and counted, and nobody waits. */
public final class QueuedAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
    static final int MAX_WAITING = 8192;
    /** Places kept for warnings and errors, so that a busy transaction log cannot crowd them out. */
    static final int RESERVED = 1024;

    private static final Duration FAREWELL = Duration.ofSeconds(2);
    private static final Duration IDLE = Duration.ofMillis(100);
    private static final int BATCH = 256;

    private final BlockingQueue<ILoggingEvent> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final AtomicLong lost = new AtomicLong();
    private final Thread writer = new Thread(this::write, "r2d-log");
    private final PrintStream out;
    private volatile boolean json;
    private volatile boolean stopping;
    private long lossesTold;

    public QueuedAppender() {
        this(System.err);
    }

    QueuedAppender(PrintStream out) {
        this.out = out;
    }

    void setJson(boolean wanted) {
        json = wanted;
    }

    long lost() {
        return lost.get();
    }

    @Override
    public void start() {
        writer.setDaemon(true);
        writer.start();
        super.start();
    }

    /** Writes what is waiting, unless that takes too long. */
    @Override
    public void stop() {
        super.stop();
        stopping = true;
        writer.interrupt();
        try {
            writer.join(FAREWELL.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    protected void append(ILoggingEvent event) {
        boolean room = event.getLevel().isGreaterOrEqual(Level.WARN) || waiting.remainingCapacity() > RESERVED;
        if (!room || !waiting.offer(event)) {
            lost.incrementAndGet();
        }
    }

    private void write() {
        while (!stopping || !waiting.isEmpty()) {
            List<ILoggingEvent> batch = nextBatch();
            long untold = lost.get() - lossesTold;
            if (untold > 0) {
                lossesTold += untold;
                batch.add(lossOf(untold));
            }
            String text =
                    batch.stream().map(json ? LogLine::json : LogLine::text).collect(Collectors.joining());
            out.writeBytes(text.getBytes(UTF_8));
            out.flush();
        }
    }

    private List<ILoggingEvent> nextBatch() {
        List<ILoggingEvent> batch = new ArrayList<>();
        try {
            Optional.ofNullable(waiting.poll(IDLE.toMillis(), TimeUnit.MILLISECONDS))
                    .ifPresent(batch::add);
        } catch (InterruptedException e) {
            stopping = true;
        }
        waiting.drainTo(batch, BATCH);
        return batch;
    }

    private static ILoggingEvent lossOf(long lines) {
        LoggingEvent event = new LoggingEvent();
        event.setInstant(Instant.now());
        event.setLevel(Level.WARN);
        event.setLoggerName(QueuedAppender.class.getName());
        event.setMessage(lines + " log lines were lost: standard error is not read fast enough");
        return event;
    }
}
