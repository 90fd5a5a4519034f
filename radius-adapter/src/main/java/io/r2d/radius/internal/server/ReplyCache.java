package io.r2d.radius.internal.server;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Recognises retransmissions (RFC 5080 section 2.2.2), so that they are never processed twice.
 *
 * <p>A NAS that reuses an identifier has given up on the earlier request. So each address, port and identifier has one
 * slot with only its latest few requests, and a busy NAS overwrites its own slots instead of filling the cache.
 */
final class ReplyCache {
    /** RFC 5080 asks for 5 to 30 seconds. */
    static final Duration LIFETIME = Duration.ofSeconds(30);

    /** Longer than any sensible time-out; it only frees a request that its handler never ended. */
    static final Duration IN_FLIGHT_LIFETIME = Duration.ofMinutes(5);

    static final int REQUESTS_PER_SLOT = 4;
    static final long MAX_BYTES = 64 << 20;

    private static final int ENTRY_OVERHEAD = 160;

    private final Cache<Slot, List<Entry>> slots;

    private record Slot(InetSocketAddress sender, Code code, int identifier) {}

    /** A request that was seen: in flight while it has no reply. */
    record Entry(byte[] authenticator, byte @Nullable [] reply) {}

    ReplyCache(LongSupplier nanoTime) {
        slots = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(nanoTime::getAsLong)
                .expireAfter(Expiry.writing(
                        (Slot slot, List<Entry> entries) -> weigh(entries) == 0 ? IN_FLIGHT_LIFETIME : LIFETIME))
                .maximumWeight(Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 8))
                .weigher((Slot slot, List<Entry> entries) -> weigh(entries))
                .build();
    }

    /** What is known of this request already; if nothing, it is now in flight and the result is null. */
    @Nullable
    Entry begin(InetSocketAddress sender, Packet request) {
        List<Entry> entries = slots.getIfPresent(slotOf(sender, request));
        for (Entry entry : entries == null ? List.<Entry>of() : entries) {
            if (Arrays.equals(entry.authenticator(), request.authenticator())) {
                return entry;
            }
        }
        replace(sender, request, new Entry(request.authenticator(), null));
        return null;
    }

    void answered(InetSocketAddress sender, Packet request, byte[] reply) {
        replace(sender, request, new Entry(request.authenticator(), reply));
    }

    void forget(InetSocketAddress sender, Packet request) {
        replace(sender, request, null);
    }

    private void replace(InetSocketAddress sender, Packet request, @Nullable Entry latest) {
        slots.asMap().compute(slotOf(sender, request), (slot, entries) -> {
            List<Entry> kept = new ArrayList<>(REQUESTS_PER_SLOT);
            if (latest != null) {
                kept.add(latest);
            }
            for (Entry entry : entries == null ? List.<Entry>of() : entries) {
                boolean room = kept.size() < REQUESTS_PER_SLOT || entry.reply() == null;
                if (room && !Arrays.equals(entry.authenticator(), request.authenticator())) {
                    kept.add(entry);
                }
            }
            return kept.isEmpty() ? null : kept;
        });
    }

    /** A slot with a request in flight weighs nothing, which keeps it from being evicted. */
    private static int weigh(List<Entry> entries) {
        int weight = 0;
        for (Entry entry : entries) {
            byte[] reply = entry.reply();
            if (reply == null) {
                return 0;
            }
            weight += ENTRY_OVERHEAD + reply.length;
        }
        return weight;
    }

    private static Slot slotOf(InetSocketAddress sender, Packet request) {
        return new Slot(sender, request.code(), request.identifier());
    }
}
