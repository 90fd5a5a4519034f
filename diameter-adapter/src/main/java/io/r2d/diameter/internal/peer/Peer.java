package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import io.r2d.diameter.internal.peer.Watchdog.Health;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The state machine of RFC 6733 section 5.6 for one peer. Comments give the rows of its table. */
public final class Peer implements Link.Owner {
    static final long HANDSHAKE = Duration.ofSeconds(10).toNanos();
    static final long SHORTEST_PAUSE = Duration.ofMillis(250).toNanos();
    static final long FAREWELL = Duration.ofSeconds(2).toNanos();

    /** For this long after it was created or lost, a peer is worth waiting for. */
    static final long EXPECTED = Duration.ofSeconds(2).toNanos();

    private static final int REBOOTING = 0;
    private static final int DO_NOT_WANT_TO_TALK_TO_YOU = 2;

    private sealed interface State {}

    private record Closed(long retryAt) implements State {}

    private record WaitConnAck(Link link, long deadline) implements State {}

    /** Wait-I-CEA; with a rival, Wait-Returns. */
    private record WaitCea(
            Link link, long deadline, @Nullable Offer rival) implements State {
        void closeRival() {
            if (rival != null) {
                rival.link().close();
            }
        }
    }

    /** I-Open and R-Open. */
    private record Open(Connection connection) implements State {}

    private record Closing(Link link, long deadline) implements State {}

    /** An incoming connection and its acceptable CER. */
    private record Offer(Link link, Message request, Capabilities capabilities) {}

    /** Why the connection is to end once its requests are answered. */
    enum Leaving {
        RECONNECT,
        SHUTDOWN,
        REMOVED
    }

    private final LocalNode local;
    private final Link.Dialer dialer;
    private final NodeHandler handler;
    private final LongSupplier clock;
    private PeerSettings settings;
    private State state;
    private @Nullable Leaving leaving;
    private boolean failedBefore;
    private long downSince;
    private String realm = "";
    private String problem = "";

    Peer(PeerSettings settings, LocalNode local, Link.Dialer dialer, NodeHandler handler, LongSupplier clock) {
        this.settings = settings;
        this.local = local;
        this.dialer = dialer;
        this.handler = handler;
        this.clock = clock;
        this.downSince = clock.getAsLong();
        this.state = new Closed(downSince);
    }

    public String host() {
        return settings.host();
    }

    public String realm() {
        return realm;
    }

    /** The sender of an answer that came by this peer, or null. Mostly the peer itself, whose name was checked before. */
    public @Nullable Identity originOf(Message answer) {
        Identity own =
                state instanceof Open open ? open.connection().capabilities().identity() : null;
        return own != null && own.isOriginOf(answer) ? own : Identity.originOf(answer);
    }

    public boolean isOpen() {
        return leaving == null
                && state instanceof Open open
                && open.connection().watchdog().health() == Health.OKAY;
    }

    /** Whether the peer is open and has advertised the application, or relays. */
    public boolean supports(int application) {
        return isOpen()
                && state instanceof Open open
                && open.connection().capabilities().supports(application);
    }

    /** Whether the peer is open, but has stopped reading or answering. */
    public boolean isStalled() {
        return state instanceof Open open && open.connection().isStalled();
    }

    /** Whether the peer is not open, but may well be in a moment. */
    public boolean isExpected() {
        return leaving == Leaving.RECONNECT
                || (leaving == null && !isOpen() && clock.getAsLong() - downSince < EXPECTED);
    }

    /** Sends a request that has its End-to-End identifier. The outcome may come before this returns. */
    public void send(Message request, long deadline, Consumer<Outcome> outcome) {
        if (isOpen() && state instanceof Open open) {
            Connection connection = open.connection();
            connection.pending().submit(request, clock.getAsLong(), deadline, outcome, connection.link());
        } else {
            outcome.accept(new Outcome.Returned(false));
        }
    }

    PeerStatus status() {
        if (state instanceof Open open) {
            Phase phase = switch (open.connection().watchdog().health()) {
                case REOPEN -> Phase.REOPENING;
                case OKAY -> leaving == null ? Phase.OPEN : Phase.CLOSING;
                case SUSPECT -> Phase.SUSPECT;
            };
            return new PeerStatus(
                    host(), realm, phase, open.connection().pending().size(), problem);
        }
        Phase phase =
                state instanceof Closed ? Phase.CLOSED : state instanceof Closing ? Phase.CLOSING : Phase.CONNECTING;
        return new PeerStatus(host(), realm, phase, 0, problem);
    }

    void update(PeerSettings others) {
        boolean stays = leaving == null && settings.connectsLike(others);
        settings = others;
        if (!stays) {
            leave(Leaving.RECONNECT);
        } else if (state instanceof Open open) {
            open.connection().watchdog().setInterval(others.watchdog());
        } else if (state instanceof Closed) {
            // What was changed may be the cure.
            state = new Closed(clock.getAsLong());
        }
    }

    void leave(Leaving why) {
        leaving = why;
        tick();
    }

    /** Stops waiting for answers, to requests or to our DPR. */
    void abandon() {
        leaving = Leaving.SHUTDOWN;
        if (state instanceof Open open) {
            sendDpr(open.connection().link());
        }
        end("it did not answer before the shutdown", false);
    }

    boolean isGone() {
        return state instanceof Closed && (leaving == Leaving.SHUTDOWN || leaving == Leaving.REMOVED);
    }

    void tick() {
        long now = clock.getAsLong();
        if (state instanceof Open open) {
            open.connection().tick(now);
        }
        if (state instanceof Open open) {
            if (leaving != null && open.connection().pending().size() == 0) {
                // Open, Stop: Snd-DPR
                Link link = open.connection().link();
                sendDpr(link);
                state = new Closing(link, now + FAREWELL);
            }
        } else if (state instanceof Closing closing) {
            if (now - closing.deadline() >= 0) {
                end("it did not answer our DPR", false);
            }
        } else if (leaving == Leaving.RECONNECT || (leaving != null && !isGone())) {
            end("the attempt to connect was called off", false);
        } else {
            tickWhileDown(now);
        }
    }

    private void sendDpr(Link link) {
        int cause = leaving == Leaving.REMOVED ? DO_NOT_WANT_TO_TALK_TO_YOU : REBOOTING;
        link.send(local.request(Command.DISCONNECT_PEER, List.of(KnownAvp.DISCONNECT_CAUSE.of(cause))));
    }

    private void tickWhileDown(long now) {
        InetSocketAddress address = settings.connect();
        if (state instanceof Closed closed && leaving == null && address != null && now - closed.retryAt() >= 0) {
            // Closed, Start: I-Snd-Conn-Req
            try {
                state = new WaitConnAck(dialer.dial(address, settings.tls(), this), now + HANDSHAKE);
            } catch (RuntimeException e) {
                // Out of file descriptors, say. The other peers' timers must go on.
                end("cannot make a connection: " + e.getMessage(), false);
            }
        } else if (state instanceof WaitConnAck wait && now - wait.deadline() >= 0) {
            end("connecting to " + wait.link().remote() + " timed out; check the peer's connect", false);
        } else if (state instanceof WaitCea wait && now - wait.deadline() >= 0) {
            end("it did not answer our CER; check that the peer's connect and tls fit its Diameter port", false);
        }
    }

    /** R-Conn-CER. Returns why the connection is turned away, or null if the peer has taken it. */
    @Nullable
    Fault offered(Link link, Message request, Capabilities capabilities) {
        String refusal = certificateRefusal(link);
        Fault fault = refusal != null
                ? new Fault(Result.UNKNOWN_PEER, refusal)
                : capabilities.objection(local, settings, link);
        if (fault != null) {
            return fault;
        }
        if (state instanceof Open open) {
            // Open, R-Conn-CER: R-Reject. If the peer has restarted, a watchdog request will show the old link dead.
            open.connection().probe(clock.getAsLong());
        }
        if (leaving != null || state instanceof Open || (state instanceof WaitCea wait && wait.rival() != null)) {
            return new Fault(Result.UNABLE_TO_COMPLY, "there is another connection with this peer, or it is closing");
        }
        link.handTo(this);
        Offer offer = new Offer(link, request, capabilities);
        if (state instanceof WaitCea wait && local.identity().host().compareToIgnoreCase(host()) < 0) {
            // Wait-I-CEA, R-Conn-CER: Elect. We lose (5.6.4), so the peer will close this one and answer ours.
            state = new WaitCea(wait.link(), wait.deadline(), offer);
        } else {
            // Closed: R-Accept. Wait-Returns, Win-Election: I-Disc. In Wait-Conn-Ack the peer has seen no CER of ours.
            accept(offer);
        }
        return null;
    }

    @Override
    public void connected(Link link) {
        if (state instanceof WaitConnAck wait && wait.link().equals(link)) {
            String refusal = certificateRefusal(link);
            if (refusal != null) {
                end(refusal, false);
                return;
            }
            // Wait-Conn-Ack, I-Rcv-Conn-Ack: I-Snd-CER
            link.send(local.request(Command.CAPABILITIES_EXCHANGE, local.capabilities(link)));
            state = new WaitCea(link, wait.deadline(), null);
        }
    }

    @Override
    public void received(Link link, Decoded decoded) {
        Message message = decoded.message();
        if (!link.equals(link())) {
            return;
        }
        if (state instanceof Open open) {
            open.connection().received(decoded, clock.getAsLong());
        } else if (state instanceof WaitCea wait) {
            receivedCea(wait, decoded);
        } else if (state instanceof Closing && message.is(Command.DISCONNECT_PEER)) {
            // Closing, Rcv-DPA: Disc. A DPR that crossed ours does as well.
            if (message.isRequest()) {
                link.send(local.answer(message, Result.SUCCESS, List.of()));
            }
            end("we sent DPR", false);
        }
    }

    @Override
    public void writable(Link link) {
        if (state instanceof Open open && link.equals(link())) {
            open.connection().pending().write(link, clock.getAsLong());
        }
    }

    @Override
    public void closed(Link link, String why) {
        if (state instanceof WaitCea wait) {
            Offer rival = wait.rival();
            if (rival != null && link.equals(rival.link())) {
                // Wait-Returns, R-Peer-Disc
                state = new WaitCea(wait.link(), wait.deadline(), null);
            } else if (link.equals(wait.link())) {
                refusedUs(
                        wait,
                        why + " after our CER as " + local.identity().host() + " and before its CEA; it may not"
                                + " list that identity.host or our address, may expect tls, or may have another connection with us");
            }
        } else if (link.equals(link())) {
            end(state instanceof WaitConnAck ? "cannot connect to " + link.remote() + ": " + why : why, false);
        }
    }

    private void receivedCea(WaitCea wait, Decoded decoded) {
        Message answer = decoded.message();
        Capabilities capabilities = Capabilities.of(answer);
        if (decoded.fault() != null || answer.isRequest() || !answer.is(Command.CAPABILITIES_EXCHANGE)) {
            // Wait-I-CEA, I-Rcv-Non-CEA: Error
            refusedUs(
                    wait,
                    "it answered our CER with something that is not a sound CEA; check the peer's connect and tls");
        } else if (!answer.is(Result.SUCCESS)) {
            refusedUs(
                    wait,
                    "it refused our CER with " + Result.describe(answer.number(KnownAvp.RESULT_CODE))
                            + "; it must list our identity.host, "
                            + local.identity().host()
                            + ", have no other gateway connected under that name, share an application with us"
                            + " and agree on the peer's tls");
        } else if (capabilities == null) {
            refusedUs(wait, "its CEA has no proper Origin-Host and Origin-Realm");
        } else {
            Fault fault = capabilities.objection(local, settings, wait.link());
            if (fault != null) {
                refusedUs(
                        wait,
                        fault.why() + " (" + Result.describe(fault.result().code()) + ")");
                return;
            }
            // Wait-I-CEA, I-Rcv-CEA: Process-CEA. Wait-Returns, I-Rcv-CEA: R-Disc
            wait.closeRival();
            open(wait.link(), capabilities);
        }
    }

    private void refusedUs(WaitCea wait, String why) {
        if (wait.rival() != null) {
            // Wait-Returns, I-Peer-Disc: I-Disc, R-Snd-CEA
            accept(wait.rival());
        } else {
            end(why, false);
        }
    }

    private void accept(Offer offer) {
        Link ours = link();
        if (ours != null) {
            ours.close();
        }
        offer.link().send(local.answer(offer.request(), Result.SUCCESS, local.capabilities(offer.link())));
        open(offer.link(), offer.capabilities());
    }

    private void open(Link link, Capabilities capabilities) {
        long now = clock.getAsLong();
        Watchdog watchdog = new Watchdog(settings.watchdog(), failedBefore, now);
        Connection connection = new Connection(link, capabilities, watchdog, local, handler, host(), this::end);
        realm = capabilities.identity().realm();
        state = new Open(connection);
        connection.start(now);
    }

    private void end(String why, boolean stayAway) {
        long now = clock.getAsLong();
        State last = state;
        Link link = link();
        if (link != null) {
            link.close();
        }
        if (last instanceof WaitCea wait) {
            wait.closeRival();
        }
        boolean intended = leaving != null;
        Health health = last instanceof Open open ? open.connection().watchdog().health() : null;
        if (intended || health == Health.OKAY || health == Health.SUSPECT) {
            // A new outage. Nobody should wait for a peer that fell silent or sent us away.
            downSince = stayAway || health == Health.SUSPECT ? now - EXPECTED : now;
        }
        failedBefore = !intended && (failedBefore || last instanceof Open);
        state = new Closed(intended ? now : now + pause(stayAway, now));
        leaving = leaving == Leaving.RECONNECT ? null : leaving;
        if (link != null || !intended) {
            problem = why;
            handler.down(host(), why, intended);
        }
        if (last instanceof Open open) {
            open.connection().pending().returnAll();
        }
    }

    /** The longer a peer has been down, the less often it is tried. */
    private long pause(boolean stayAway, long now) {
        long longest = settings.reconnect().toNanos();
        return stayAway ? longest : Math.min(longest, Math.max(SHORTEST_PAUSE, (now - downSince) / 4));
    }

    private @Nullable String certificateRefusal(Link link) {
        PeerTls tls = settings.tls();
        if (tls == null) {
            return null;
        }
        return link.certificates().isEmpty()
                ? "the peer has tls, and this connection is plain"
                : tls.refusal(link.certificates());
    }

    private @Nullable Link link() {
        if (state instanceof Open open) {
            return open.connection().link();
        } else if (state instanceof WaitConnAck wait) {
            return wait.link();
        } else if (state instanceof WaitCea wait) {
            return wait.link();
        }
        return state instanceof Closing closing ? closing.link() : null;
    }
}
