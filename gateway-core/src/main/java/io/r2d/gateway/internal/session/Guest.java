package io.r2d.gateway.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Route;
import io.r2d.mappings.internal.ChangeMapping;
import io.r2d.mappings.internal.Engine;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A session of a Diameter NAS with a RADIUS server. It belongs to the Diameter event loop. */
public final class Guest {
    private static final int OVERHEAD = 600;
    private static final int KEY_OVERHEAD = 200;
    private static final int ATTRIBUTE_OVERHEAD = 56;

    private final String id;
    private final Identity origin;
    /** What it is indexed by, the oldest first. */
    private final List<Attribute> keys = new ArrayList<>(4);

    private String peer = "";
    private int application = Application.NASREQ;
    private byte[] identification = new byte[0];
    private String server = "";
    private @Nullable Route route;
    private @Nullable Route accountingRoute;

    /** The name that the server accepted, then any that it gave. A record's name proves nothing. */
    private List<Attribute> names = List.of();

    private byte @Nullable [] state;
    private boolean conversing;
    private boolean accounted;
    private boolean stopped;
    private @Nullable Packet grant;
    private long grantedAt;
    private @Nullable Change change;

    /** A server's CoA-Request whose attributes wait for the NAS to come and ask. */
    public record Change(Packet request, Runnable collected) {}

    Guest(String id, Identity origin) {
        this.id = id;
        this.origin = origin;
    }

    public String id() {
        return id;
    }

    public Identity origin() {
        return origin;
    }

    /** The peer that its latest request came through. */
    public String peer() {
        return peer;
    }

    public int application() {
        return application;
    }

    /** The server that answered its login, or empty. */
    public String server() {
        return server;
    }

    public @Nullable Route route() {
        return route;
    }

    public boolean isConversing() {
        return conversing;
    }

    /** Whether this gateway has itself seen the server accept, and no reject since. */
    public boolean isAuthenticated() {
        return grant != null;
    }

    /** Whether a request under that name is about this session's user. One that gives no name is. */
    public boolean isKnownAs(String name) {
        return name.isEmpty() || names.contains(Attribute.of(Types.USER_NAME, name));
    }

    /** Whether its login or its records go by a route that leads to this server. */
    public boolean concerns(String name) {
        return (route != null && route.leadsTo(name)) || (accountingRoute != null && accountingRoute.leadsTo(name));
    }

    public void accountsBy(Route taken) {
        accountingRoute = taken;
    }

    public String user() {
        return Engine.userOf(Packet.of(Code.ACCOUNTING_REQUEST, Identification.unpack(identification)), UTF_8);
    }

    /** What the server expects back, in case the NAS leaves it out: the name, and State in a login or Class in a record. */
    public List<Attribute> defaults(Kind kind, boolean authorizeOnly) {
        List<Attribute> known = kind == Kind.AUTH && grant != null ? names : Identification.unpack(identification);
        List<Attribute> defaults = new ArrayList<>();
        known.stream()
                .filter(attribute -> attribute.is(Types.USER_NAME))
                .findFirst()
                .ifPresent(defaults::add);
        if (kind == Kind.AUTH && state != null && (conversing || authorizeOnly)) {
            defaults.add(Attribute.of(Types.STATE, state));
        } else if (kind == Kind.ACCT && grant != null) {
            grant.attributes().stream()
                    .filter(attribute -> attribute.is(Types.CLASS))
                    .forEach(defaults::add);
        }
        return defaults;
    }

    /** Keeps the State of a CoA-Request for the Access-Request that it asks for. */
    public void invited(Packet request) {
        state = request.has(Types.STATE) ? request.first(Types.STATE) : state;
    }

    public void offer(@Nullable Change offered) {
        change = offered;
    }

    public @Nullable Change change() {
        return change;
    }

    /** The Access-Accept that the session lives by once the waiting change is in force, or null if none waits. */
    public @Nullable Packet changedGrant(long now) {
        return change == null || grant == null
                ? null
                : ChangeMapping.amend(grant, change.request(), TimeUnit.NANOSECONDS.toSeconds(now - grantedAt));
    }

    void answered(Packet request, Packet reply, int askedIn, String by, Route on, long now) {
        conversing = reply.code() == Code.ACCESS_CHALLENGE;
        state = reply.first(Types.STATE);
        server = by;
        route = on;
        if (reply.code() == Code.ACCESS_ACCEPT) {
            application = grant == null ? askedIn : application;
            if (grant == null || !Engine.isAuthorizeOnly(request)) {
                names = Stream.of(request.first(Types.USER_NAME), reply.first(Types.USER_NAME))
                        .filter(Objects::nonNull)
                        .map(name -> Attribute.of(Types.USER_NAME, name))
                        .toList();
            }
            grant = ChangeMapping.lasting(reply);
            grantedAt = now;
            stopped = false;
        } else if (!conversing) {
            grant = null;
        }
    }

    void seen(String through, List<Attribute> attributes) {
        peer = through;
        identification = Identification.merge(attributes, identification, 0);
    }

    void setAccounted(boolean running) {
        accounted = running;
        stopped = !running;
    }

    /** Whether a Stop is the last that was heard of it. Only an STR ends it, since a Start may follow (RFC 4005 section 2.2). */
    boolean hasStopped() {
        return stopped;
    }

    boolean isOnline() {
        return grant != null || accounted;
    }

    /** Whether nothing in a server's request contradicts what is known of this session. */
    boolean fits(Packet request) {
        List<Attribute> known = Identification.unpack(identification);
        return request.attributes().stream()
                .filter(asked -> !keys.contains(asked) && asked.value().length > 0)
                .allMatch(asked -> known.stream().noneMatch(own -> asked.is(own.type()) && !own.equals(asked)));
    }

    /** About how many bytes of heap it holds, with its entries in the cache and the index. */
    int footprint() {
        int bytes = OVERHEAD + 2 * id.length() + identification.length + (state == null ? 0 : state.length);
        for (Attribute key : keys) {
            bytes += KEY_OVERHEAD + key.value().length;
        }
        for (Attribute granted : grant == null ? List.<Attribute>of() : grant.attributes()) {
            bytes += ATTRIBUTE_OVERHEAD + granted.value().length;
        }
        return bytes;
    }

    List<Attribute> keys() {
        return keys;
    }
}
