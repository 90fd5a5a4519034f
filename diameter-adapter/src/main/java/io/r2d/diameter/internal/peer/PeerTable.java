package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.NodeHandler.Refused;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The peers of a node (RFC 6733 section 2.6), and the incoming connections that have yet to say who they are. */
public final class PeerTable implements Link.Owner {
    /** Past this, the oldest one is closed, so that idle connections cannot lock a real peer out. */
    static final int MAX_UNIDENTIFIED = 64;

    static final int MAX_PEERS = 1024;

    private final LocalNode local;
    private final Link.Dialer dialer;
    private final NodeHandler handler;
    private final LongSupplier clock;
    private final Map<String, Peer> peers = new LinkedHashMap<>();
    private final Map<Link, Long> unidentified = new LinkedHashMap<>();
    private boolean stopped;

    public PeerTable(LocalNode local, Link.Dialer dialer, NodeHandler handler, LongSupplier clock) {
        this.local = local;
        this.dialer = dialer;
        this.handler = handler;
        this.clock = clock;
    }

    public @Nullable Peer find(String host) {
        Peer peer = peers.get(host);
        return peer != null ? peer : peers.get(key(host));
    }

    public List<PeerStatus> statuses() {
        return peers.values().stream().map(Peer::status).toList();
    }

    /** Makes these peers, and tells whether there are others too. One that has moved finishes its requests and reconnects. */
    public boolean adopt(List<PeerSettings> wanted) {
        if (stopped) {
            return false;
        }
        for (PeerSettings settings : wanted) {
            Peer peer = find(settings.host());
            if (peer == null) {
                add(settings);
            } else {
                peer.update(settings);
            }
        }
        tick();
        return peers.size() > wanted.size();
    }

    /** Any other peer finishes its requests and then gets a DPR. */
    public void retain(List<PeerSettings> wanted) {
        if (stopped) {
            return;
        }
        Map<String, Peer> unwanted = new HashMap<>(peers);
        wanted.forEach(settings -> unwanted.remove(key(settings.host())));
        unwanted.values().forEach(peer -> peer.leave(Peer.Leaving.REMOVED));
        tick();
    }

    /** Takes leave of every peer, for good; {@link #statuses} is empty when that is done. */
    public void shutDown() {
        stopped = true;
        unidentified.keySet().forEach(Link::close);
        unidentified.clear();
        List.copyOf(peers.values()).forEach(peer -> peer.leave(Peer.Leaving.SHUTDOWN));
        tick();
    }

    /** Ends a shutdown that has taken too long: closes every link and returns every request. */
    public void abandon() {
        List.copyOf(peers.values()).forEach(Peer::abandon);
        shutDown();
    }

    /** Runs the timers, which are as exact as this is frequent. */
    public void tick() {
        List.copyOf(peers.values()).forEach(Peer::tick);
        peers.values().removeIf(Peer::isGone);
        long now = clock.getAsLong();
        for (Map.Entry<Link, Long> entry : List.copyOf(unidentified.entrySet())) {
            if (now - entry.getValue() >= Peer.HANDSHAKE) {
                turnAway(entry.getKey(), "it sent no CER in time");
            }
        }
    }

    /** Takes a new incoming link, whose owner must be this table. */
    public void accepted(Link link) {
        if (stopped) {
            link.close();
            return;
        }
        if (unidentified.size() >= MAX_UNIDENTIFIED) {
            turnAway(unidentified.keySet().iterator().next(), "too many connections have sent no CER");
        }
        unidentified.put(link, clock.getAsLong());
    }

    @Override
    public void connected(Link link) {
        // The other side speaks first.
    }

    @Override
    public void received(Link link, Decoded decoded) {
        Message request = decoded.message();
        if (unidentified.remove(link) == null) {
            return;
        }
        if (!request.isRequest() || !request.is(Command.CAPABILITIES_EXCHANGE)) {
            turnAway(link, "its first message is not a CER");
            return;
        }
        Fault fault = Inspection.of(decoded, local, handler);
        if (fault == null) {
            fault = introduce(link, request);
        }
        if (fault != null) {
            link.send(local.refusal(request, fault, link));
            turnAway(link, fault.why() + " (" + Result.describe(fault.result().code()) + ")");
        }
    }

    @Override
    public void writable(Link link) {
        // Nothing waits to be sent.
    }

    @Override
    public void closed(Link link, String why) {
        if (unidentified.remove(link) != null) {
            handler.refused(Refused.CONNECTION, link.remote(), why + " before any CER");
        }
    }

    private @Nullable Fault introduce(Link link, Message request) {
        Capabilities capabilities = Capabilities.of(request);
        if (capabilities == null) {
            KnownAvp wrong =
                    Identity.isName(request.text(KnownAvp.ORIGIN_HOST)) ? KnownAvp.ORIGIN_REALM : KnownAvp.ORIGIN_HOST;
            return new Fault(Result.INVALID_AVP_VALUE, wrong + " is not a name", request.first(wrong));
        }
        String host = capabilities.identity().host();
        Peer peer = find(host);
        if (peer == null) {
            PeerSettings settings = peers.size() < MAX_PEERS ? handler.stranger(host) : null;
            if (settings == null) {
                return new Fault(Result.UNKNOWN_PEER, host + " is not listed under diameter.peers");
            }
            peer = add(settings);
        }
        return peer.offered(link, request, capabilities);
    }

    private Peer add(PeerSettings settings) {
        Peer peer = new Peer(settings, local, dialer, handler, clock);
        peers.put(key(settings.host()), peer);
        return peer;
    }

    private void turnAway(Link link, String why) {
        unidentified.remove(link);
        link.close();
        handler.refused(Refused.CONNECTION, link.remote(), why);
    }

    private static String key(String host) {
        return host.toLowerCase(Locale.ROOT);
    }
}
