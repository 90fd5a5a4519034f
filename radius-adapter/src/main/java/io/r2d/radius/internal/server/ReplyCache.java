package io.r2d.radius.internal.server;

import static io.r2d.radius.internal.packet.BigEndian.intAt;
import static io.r2d.radius.internal.packet.BigEndian.longAt;
import static io.r2d.radius.internal.packet.BigEndian.putInt;
import static io.r2d.radius.internal.packet.BigEndian.putLong;

import io.r2d.radius.internal.packet.Packet;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Recognises retransmissions (RFC 5080 section 2.2.2), so that they are never processed twice.
 *
 * <p>A NAS that reuses an identifier has given up on the earlier request. So each address, port and identifier has one
 * slot with only its latest few replies, and a busy NAS overwrites its own slots in place. That leaves the collector
 * nothing to copy, where a general cache would cost it more than the sessions do.
 */
final class ReplyCache {
    /** RFC 5080 asks for 5 to 30 seconds. */
    static final Duration LIFETIME = Duration.ofSeconds(30);

    /** Longer than any sensible time-out; it only frees a request that its handler never ended. */
    static final Duration IN_FLIGHT_LIFETIME = Duration.ofMinutes(5);

    static final int REQUESTS_PER_SLOT = 4;
    static final long MAX_BYTES = 64 << 20;

    /** Stands for the reply to a request that has none yet. */
    private static final byte[] IN_FLIGHT = {};

    private static final Duration SWEEP = Duration.ofSeconds(1);
    private static final int SLOT_OVERHEAD = 160;

    /** And since when. */
    private final Map<Request, Long> inFlight = new HashMap<>();

    /** In the order of their making, or of their last second chance. */
    private final Map<Sender, Slot> slots = new LinkedHashMap<>();

    private final long maxBytes = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 8);
    private final long lifetime;
    private final LongSupplier clock;
    private long bytes;
    private long swept;

    /** The address in two halves, then port, code and identifier. */
    private record Sender(long high, long low, int rest) {}

    /** A sender and an authenticator. */
    record Request(Sender sender, long high, long low) {
        static Request of(InetSocketAddress from, Packet request) {
            byte[] address = from.getAddress().getAddress();
            byte[] authenticator = request.authenticator();
            int rest = from.getPort() << 16 | request.code().number() << 8 | request.identifier();
            Sender sender = address.length == Integer.BYTES
                    ? new Sender(-1, intAt(address, 0), rest)
                    : new Sender(longAt(address, 0), longAt(address, 8), rest);
            return new Request(sender, longAt(authenticator, 0), longAt(authenticator, 8));
        }

        /** The same from any port. Part of the authenticator stands in for it, so that requests seldom share a slot. */
        static Request fromAnyPort(InetSocketAddress from, Packet request) {
            return of(new InetSocketAddress(from.getAddress(), intAt(request.authenticator(), 0) >>> 16), request);
        }
    }

    /**
     * One sender's latest replies, in a ring of equal cells. A cell has the request's authenticator, the reply's time
     * and length, and the reply.
     */
    private static final class Slot {
        private static final int LOW = 8;
        private static final int SENT = 16;
        private static final int LENGTH = 24;
        private static final int REPLY = 28;
        private static final int TAG_BITS = Long.SIZE / REQUESTS_PER_SLOT;

        private byte[] cells = {};
        private int cellSize;
        private int count;
        private int next;
        private long written;

        /** The end of each cell's authenticator. Nearly every request is new, and these tell so without a look at the cells. */
        private long tags;

        /** Whether it has been written again since it took its place in the line. */
        private boolean reused;

        byte @Nullable [] find(Request request, long since) {
            for (int cell = 0; cell < count; cell++) {
                int at = cell * cellSize;
                if (tagOf(cell) == (char) request.low()
                        && longAt(cells, at) == request.high()
                        && longAt(cells, at + LOW) == request.low()
                        && longAt(cells, at + SENT) - since > 0) {
                    return Arrays.copyOfRange(cells, at + REPLY, at + REPLY + intAt(cells, at + LENGTH));
                }
            }
            return null;
        }

        void add(Request request, byte[] reply, long now) {
            reused = count > 0;
            // Some NAS take a new port for each request, and never need a second cell.
            resize(reused ? REQUESTS_PER_SLOT : 1, Math.max(cellSize, REPLY + reply.length));
            int at = next * cellSize;
            putLong(cells, at, request.high());
            putLong(cells, at + LOW, request.low());
            putLong(cells, at + SENT, now);
            putInt(cells, at + LENGTH, reply.length);
            System.arraycopy(reply, 0, cells, at + REPLY, reply.length);
            tags ^= (long) (tagOf(next) ^ (char) request.low()) << (next * TAG_BITS);
            next = (next + 1) % REQUESTS_PER_SLOT;
            count = Math.min(count + 1, REQUESTS_PER_SLOT);
            written = now;
        }

        private char tagOf(int cell) {
            return (char) (tags >>> (cell * TAG_BITS));
        }

        private void resize(int number, int size) {
            if (number * size > cells.length) {
                byte[] larger = new byte[number * size];
                for (int cell = 0; cell < count; cell++) {
                    System.arraycopy(cells, cell * cellSize, larger, cell * size, cellSize);
                }
                cells = larger;
                cellSize = size;
            }
        }
    }

    ReplyCache(Duration lifetime, LongSupplier nanoTime) {
        this.lifetime = lifetime.toNanos();
        this.clock = nanoTime;
        this.swept = nanoTime.getAsLong();
    }

    /** The reply that the request has had, or no bytes if it waits for one. Null if it is new, and now in flight. */
    synchronized byte @Nullable [] begin(Request request) {
        long now = clock.getAsLong();
        Slot slot = slots.get(request.sender());
        byte[] reply = slot == null ? null : slot.find(request, now - lifetime);
        if (reply != null) {
            return reply;
        }
        if (now - swept >= SWEEP.toNanos()) {
            swept = now;
            inFlight.values().removeIf(since -> now - since >= IN_FLIGHT_LIFETIME.toNanos());
        }
        return inFlight.putIfAbsent(request, now) == null ? null : IN_FLIGHT;
    }

    synchronized void answered(Request request, byte[] reply) {
        long now = clock.getAsLong();
        inFlight.remove(request);
        Slot slot = slots.computeIfAbsent(request.sender(), sender -> new Slot());
        int before = slot.count == 0 ? -SLOT_OVERHEAD : slot.cells.length;
        slot.add(request, reply, now);
        if (slot.cells.length != before) {
            bytes += slot.cells.length - before;
            makeRoom(now);
        }
    }

    synchronized void forget(Request request) {
        inFlight.remove(request);
    }

    /** Only when the cache grows. A slot that is in use goes to the back of the line, so that it holds up no other. */
    private void makeRoom(long now) {
        while (!slots.isEmpty()) {
            Map.Entry<Sender, Slot> first = slots.entrySet().iterator().next();
            Slot slot = first.getValue();
            boolean fresh = now - slot.written < lifetime;
            if (fresh && !slot.reused && bytes <= maxBytes) {
                return;
            }
            slots.remove(first.getKey());
            if (fresh && slot.reused) {
                slot.reused = false;
                slots.put(first.getKey(), slot);
            } else {
                bytes -= SLOT_OVERHEAD + slot.cells.length;
            }
        }
    }
}
