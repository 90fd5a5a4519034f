package io.r2d.gateway.internal.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.route.Route;
import io.r2d.mappings.internal.RecordType;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The sessions of Diameter NAS, by Session-Id and by what a RADIUS server knows them by. For the Diameter loop only. */
public final class Guests {
    /** Two values of each indexed type. */
    private static final int MAX_KEYS = 8;

    /** In bytes; every guest fits in it. */
    private static final int GREATEST_SHARE = 1 << 20;

    /** The most telling first. */
    private static final List<Integer> INDEXED =
            List.of(Types.ACCT_SESSION_ID, Types.FRAMED_IP_ADDRESS, Types.CALLING_STATION_ID, Types.USER_NAME);

    private final Cache<String, Guest> guests;
    private final Map<Attribute, Set<Guest>> index = new HashMap<>();
    private final LongSupplier clock;

    /** With its index, a guest takes about twice the room of a session, so there may be half as many. */
    public Guests(Config.Sessions limits, LongSupplier nanoTime) {
        this(limits, nanoTime, Runtime.getRuntime().maxMemory());
    }

    /** They share a quarter of the heap. One that needs more than its share takes the room of others. */
    Guests(Config.Sessions limits, LongSupplier nanoTime, long heap) {
        long max = (limits.max() + 1L) / 2;
        long room = heap / 4;
        int share = (int) Math.min(GREATEST_SHARE, room / max);
        this.clock = nanoTime;
        this.guests = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(nanoTime::getAsLong)
                .maximumWeight(share == 0 ? room : share * max)
                .weigher((String key, Guest guest) -> Math.max(share, guest.footprint()))
                .expireAfter(Expiry.writing((String key, Guest guest) ->
                        guest.isOnline() ? limits.idleTimeout() : SessionStore.CONVERSATION))
                .evictionListener((@Nullable String key, @Nullable Guest guest, RemovalCause cause) -> unindex(guest))
                .build();
    }

    /** Safe on any thread. */
    public long size() {
        return guests.estimatedSize();
    }

    public long now() {
        return clock.getAsLong();
    }

    /** The session of a request, or a new one that is not kept yet. */
    public Guest of(String sessionId, Identity origin) {
        return Objects.requireNonNullElseGet(
                guests.getIfPresent(keyOf(sessionId, origin)), () -> new Guest(sessionId, origin));
    }

    /** The sessions that a CoA-Request or Disconnect-Request names among those that its sender may change; two at most. */
    public List<Guest> namedBy(Packet request, Predicate<Guest> allowed) {
        guests.cleanUp();
        for (int type : INDEXED) {
            byte[] value = request.first(type);
            if (value != null) {
                Set<Guest> named = index.getOrDefault(Attribute.of(type, value), Set.of());
                Predicate<Guest> fitting = guest -> guest.isOnline() && guest.fits(request) && allowed.test(guest);
                // A NAS that sends no STR leaves sessions behind, which must not make the user's next one ambiguous.
                List<Guest> running = named.stream()
                        .filter(guest -> !guest.hasStopped() && fitting.test(guest))
                        .limit(2)
                        .toList();
                return running.isEmpty()
                        ? named.stream().filter(fitting).limit(2).toList()
                        : running;
            }
        }
        return List.of();
    }

    public void answered(
            Guest guest, String peer, int application, Packet request, Packet reply, String server, Route route) {
        guest.answered(request, reply, application, server, route, now());
        // Only an accept proves that the names in the request are this session's.
        boolean accepted = reply.code() == Code.ACCESS_ACCEPT;
        if (accepted || !guest.isOnline()) {
            guest.seen(peer, request.attributes());
        }
        if (accepted) {
            guest.seen(
                    peer,
                    reply.attributes().stream()
                            .filter(attribute -> attribute.is(Types.FRAMED_IP_ADDRESS))
                            .toList());
            index(guest, request);
            index(guest, reply);
        }
        keep(guest);
    }

    public void recorded(Guest guest, String peer, Packet request) {
        RecordType type = RecordType.of(request);
        if (type != RecordType.EVENT) {
            guest.setAccounted(type != RecordType.STOP);
            guest.seen(peer, request.attributes());
            index(guest, request);
            keep(guest);
        }
    }

    /** False if the session was not known. */
    public boolean end(Guest guest) {
        unindex(guest);
        return guests.asMap().remove(keyOf(guest.id(), guest.origin()), guest);
    }

    private void keep(Guest guest) {
        if (!guest.isOnline() && !guest.isConversing()) {
            end(guest);
            return;
        }
        Guest replaced = guests.asMap().put(keyOf(guest.id(), guest.origin()), guest);
        if (!guest.equals(replaced)) {
            unindex(replaced);
        }
    }

    private void index(Guest guest, Packet packet) {
        List<Attribute> keys = guest.keys();
        for (Attribute key : packet.attributes()) {
            if (key.vendor() == 0 && INDEXED.contains(key.type()) && key.value().length > 0 && !keys.contains(key)) {
                if (keys.size() == MAX_KEYS) {
                    remove(keys.remove(0), guest);
                }
                keys.add(key);
                index.computeIfAbsent(key, unused -> new HashSet<>(2)).add(guest);
            }
        }
    }

    private void unindex(@Nullable Guest guest) {
        if (guest != null) {
            guest.keys().forEach(key -> remove(key, guest));
            guest.keys().clear();
        }
    }

    private void remove(Attribute key, Guest guest) {
        index.computeIfPresent(key, (unused, sharing) -> sharing.remove(guest) && sharing.isEmpty() ? null : sharing);
    }

    /** With the origin, so that one NAS cannot go on with another's session. */
    private static String keyOf(String sessionId, Identity origin) {
        return origin.host().toLowerCase(Locale.ROOT) + " " + sessionId;
    }
}
