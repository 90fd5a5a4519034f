package io.r2d.gateway.internal.metrics;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/** The few figures about the process that explain a slow gateway. */
final class Jvm {
    private Jvm() {}

    static void measure(Metrics metrics) {
        Runtime runtime = Runtime.getRuntime();
        metrics.gauge("r2d.jvm.heap.used.bytes", "Heap in use, garbage included", () ->
                (double) (runtime.totalMemory() - runtime.freeMemory()));
        metrics.gauge(
                "r2d.jvm.heap.max.bytes", "The most that the heap may grow to", () -> (double) runtime.maxMemory());
        metrics.gauge(
                "r2d.jvm.threads",
                "Live threads",
                () -> ManagementFactory.getThreadMXBean().getThreadCount());
        metrics.counter(
                "r2d.jvm.gc.seconds",
                "Time spent collecting garbage",
                () -> ManagementFactory.getGarbageCollectorMXBeans().stream()
                                .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                                .sum()
                        / 1e3);
        metrics.counter(
                "r2d.process.cpu.seconds",
                "Processor time used",
                () -> ProcessHandle.current()
                                .info()
                                .totalCpuDuration()
                                .orElse(Duration.ZERO)
                                .toMillis()
                        / 1e3);
    }
}
