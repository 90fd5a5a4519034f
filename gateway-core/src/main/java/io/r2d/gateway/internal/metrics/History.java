package io.r2d.gateway.internal.metrics;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Rates and latency over the last few minutes, so that a chart is full when its page opens. */
public final class History {
    /** How often {@link #sample} is to be called. */
    public static final Duration PERIOD = Duration.ofSeconds(2);

    static final int MAX_SAMPLES = 150;

    private final Deque<Sample> samples = new ArrayDeque<>();
    private final Metrics metrics;
    private final LongSupplier clock;
    private Metrics.Totals before;
    private long then;

    /** One period. The quantiles are estimated from the histogram's buckets, and null if nothing was answered. */
    public record Sample(
            double requestsPerSecond,
            double problemsPerSecond,
            @Nullable Double p50Millis,
            @Nullable Double p99Millis) {}

    public History(Metrics metrics, LongSupplier nanoTime) {
        this.metrics = metrics;
        this.clock = nanoTime;
        this.before = metrics.totals();
        this.then = nanoTime.getAsLong();
    }

    public synchronized void sample() {
        Metrics.Totals totals = metrics.totals();
        long now = clock.getAsLong();
        double seconds = (now - then) / 1e9;
        if (samples.size() == MAX_SAMPLES) {
            samples.remove();
        }
        samples.add(new Sample(
                rounded((totals.transactions() - before.transactions()) / seconds),
                rounded((totals.problems() - before.problems()) / seconds),
                quantile(0.5, totals),
                quantile(0.99, totals)));
        before = totals;
        then = now;
    }

    /** The oldest first. */
    public synchronized List<Sample> samples() {
        return List.copyOf(samples);
    }

    /** Interpolates within the bucket, as Prometheus's histogram_quantile does. */
    private @Nullable Double quantile(double share, Metrics.Totals totals) {
        double rank = share * (totals.answered() - before.answered());
        if (rank == 0) {
            return null;
        }
        double floor = 0;
        double below = 0;
        for (Map.Entry<Double, Double> bucket : totals.answeredWithin().entrySet()) {
            double within = bucket.getValue() - before.answeredWithin().getOrDefault(bucket.getKey(), 0.0);
            if (within >= rank) {
                return rounded((floor + (bucket.getKey() - floor) * (rank - below) / (within - below)) / 1e6);
            }
            floor = bucket.getKey();
            below = within;
        }
        return floor / 1e6;
    }

    private static double rounded(double value) {
        return Math.rint(value * 100) / 100;
    }
}
