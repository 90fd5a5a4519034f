package io.r2d.gateway.internal.delivery;

import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.Outcome;
import io.r2d.diameter.internal.peer.Peer;
import io.r2d.diameter.internal.peer.PeerTable;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.route.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One parcel's attempts (RFC 6733 sections 5.5.4 and 6.1.8). A peer that has answered is not asked the same again. */
final class Journey {
    /** Ends a journey among peers that keep failing and returning. */
    static final int MAX_ATTEMPTS = 8;

    private static final Logger LOG = LoggerFactory.getLogger(Journey.class);
    private static final Pattern REDIRECT = Pattern.compile("(?i)(?:aaas?://)?([\\w.-]{1,255})(?:[:;].*)?");

    private final Parcel parcel;
    private final PeerTable peers;
    private final int endToEnd;
    private final long deadline;
    private final Consumer<Journey> park;
    private final Consumer<Delivery> done;
    private final List<Peer> refused = new ArrayList<>();
    private List<Target> targets;
    private @Nullable Anchor anchor;
    private boolean mayBeDuplicate;
    private boolean ended;
    private int attempts;
    private String lastAnswer = "";

    Journey(
            Parcel parcel,
            PeerTable peers,
            int endToEnd,
            long deadline,
            Consumer<Journey> park,
            Consumer<Delivery> done) {
        this.parcel = parcel;
        this.peers = peers;
        this.endToEnd = endToEnd;
        this.deadline = deadline;
        this.park = park;
        this.done = done;
        this.targets = parcel.route().to();
        this.anchor = parcel.anchor();
        this.mayBeDuplicate = parcel.repeated();
    }

    /** Runs on its own in a loop's queue, so a fault in it must not leave the request in flight for ever. */
    void go() {
        try {
            attempt();
        } catch (RuntimeException e) {
            LOG.error("Failed to send a request from {}", parcel.transaction().client(), e);
            fail(Cause.INTERNAL_ERROR, "");
        }
    }

    private void attempt() {
        PeerChoice choice = new PeerChoice(
                peers, targets, anchor, parcel.pinned(), parcel.draft().application(), refused);
        Peer peer = choice.best();
        boolean late = System.nanoTime() - deadline >= 0;
        if (peer != null && !late && attempts++ < MAX_ATTEMPTS) {
            send(peer, choice.destinationThrough(peer));
        } else if (peer == null && !late && choice.isWorthWaiting()) {
            park.accept(this);
        } else if (peer == null && refused.isEmpty() && choice.lacksApplication()) {
            fail(Cause.NO_APPLICATION, "application " + parcel.draft().application());
        } else {
            fail(peer != null && late ? Cause.TIMEOUT : Cause.NO_PEER, lastAnswer);
        }
    }

    private void send(Peer peer, @Nullable Identity server) {
        Message addressed = parcel.address(peer.realm(), server).withIdentifiers(0, endToEnd);
        // RFC 6733 section 3: the T flag is for a request that got no answer, never for one that got an error.
        Message request = mayBeDuplicate ? addressed.withFlag(Message.RETRANSMITTED) : addressed;
        parcel.transaction().add(new Step.Diameter(true, peer.host(), request));
        peer.send(request, deadline, outcome -> {
            if (outcome instanceof Outcome.Answered answered) {
                parcel.transaction().add(new Step.Diameter(false, peer.host(), answered.answer()));
                answered(peer, answered.answer(), server);
            } else if (outcome instanceof Outcome.Returned returned) {
                mayBeDuplicate |= returned.sent();
                go();
            } else if (outcome instanceof Outcome.Garbled garbled) {
                fail(Cause.BAD_ANSWER, peer.host() + ": " + garbled.fault().why());
            } else {
                fail(Cause.TIMEOUT, "peer " + peer.host());
            }
        });
    }

    private void answered(Peer peer, Message answer, @Nullable Identity server) {
        mayBeDuplicate = parcel.repeated();
        long result = answer.number(KnownAvp.RESULT_CODE);
        boolean unavailable = result == Result.UNABLE_TO_DELIVER.code() || result == Result.TOO_BUSY.code();
        // Behind an agent, the login's server need not be the one that takes its accounting.
        boolean tryUnaddressed = server != null
                && !parcel.pinned()
                && !server.host().equalsIgnoreCase(peer.host())
                && (unavailable || result == Result.APPLICATION_UNSUPPORTED.code());
        if (result == Result.REDIRECT_INDICATION.code()) {
            redirect(peer, answer);
        } else if (unavailable || tryUnaddressed) {
            lastAnswer = peer.host() + " answered " + Result.describe(result);
            anchor = parcel.pinned() ? anchor : null;
            if (!tryUnaddressed) {
                refused.add(peer);
            }
            go();
        } else {
            Anchor reached = new Anchor(parcel.route(), peer.host(), peer.originOf(answer));
            end(new Delivery.Answered(answer, reached));
        }
    }

    private void redirect(Peer peer, Message answer) {
        refused.add(peer);
        List<String> named = answer.all(KnownAvp.REDIRECT_HOST).stream()
                .map(host -> REDIRECT.matcher(host.text()))
                .filter(Matcher::matches)
                .map(uri -> uri.group(1))
                .toList();
        targets = new ArrayList<>();
        for (String host : named) {
            Peer other = peers.find(host);
            if (other != null && !refused.contains(other)) {
                targets.add(new Target(host, targets.size(), 1));
            }
        }
        if (targets.isEmpty()) {
            String first = named.isEmpty() ? "no host" : named.get(0);
            fail(
                    Cause.BAD_REDIRECT,
                    peer.host() + " redirects to " + first + ", which is no peer or was tried already");
        } else {
            anchor = null;
            go();
        }
    }

    private void fail(Cause cause, String detail) {
        end(new Delivery.Failed(cause, detail));
    }

    private void end(Delivery delivery) {
        if (!ended) {
            ended = true;
            done.accept(delivery);
        }
    }
}
