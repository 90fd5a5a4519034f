package io.r2d.gateway.internal.shadow;

import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.flow.Origins;
import io.r2d.gateway.internal.flow.Shared;
import io.r2d.gateway.internal.metrics.Counters;
import io.r2d.gateway.internal.metrics.Metrics;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.observe.Transaction.Outcome;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.route.Shadow;
import io.r2d.gateway.internal.session.Caller;
import io.r2d.gateway.internal.shadow.Findings.Result;
import io.r2d.mappings.internal.Engine;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Picks out the finished transactions of routes that have a shadow or a canary. */
public final class Trials implements Observer {
    private static final Logger LOG = LoggerFactory.getLogger(Trials.class);

    private final Shared shared;
    private final Origins origins;
    private final Metrics metrics;

    /** By the names of routes. */
    private volatile Map<String, Shadow> shadows = Map.of();

    private volatile Map<String, Counters> sides = Map.of();
    private final Map<String, Counters> everySide = new HashMap<>();
    private volatile @Nullable Copying copying;

    /** Made when a route first has a shadow, and kept through reloads. */
    private record Copying(Findings findings, Copies copies) {}

    public Trials(Shared shared, Origins origins, Metrics metrics) {
        this.shared = shared;
        this.origins = origins;
        this.metrics = metrics;
    }

    /** Null unless a route has a shadow. */
    public Findings.@Nullable Report report() {
        Copying begun = copying;
        return begun == null || shadows.isEmpty() ? null : begun.findings().report();
    }

    /** The copies, and their STRs, that wait for an answer. */
    public int inFlight() {
        Copying begun = copying;
        return begun == null ? 0 : begun.copies().inFlight();
    }

    /** Not for an event loop. */
    public void sweep() {
        Copying begun = copying;
        if (begun != null) {
            begun.copies().sweep();
        }
    }

    @Override
    public synchronized void configured(Config config) {
        Map<String, Shadow> shadowed = new HashMap<>();
        Map<String, Counters> split = new HashMap<>();
        for (Route route : config.routes()) {
            if (route.shadow() != null) {
                shadowed.put(route.name(), route.shadow());
            }
            if (route.canary() != null) {
                split.put(route.name(), side("main"));
                split.put(route.canary().side().name(), side("canary"));
            }
        }
        if (copying == null && !shadowed.isEmpty()) {
            Findings findings = new Findings(metrics);
            copying = new Copying(findings, new Copies(shared, findings));
        }
        shadows = Map.copyOf(shadowed);
        sides = Map.copyOf(split);
    }

    @Override
    public void finished(Transaction transaction) {
        Counters side = sides.get(transaction.route());
        if (side != null && transaction.type() == Transaction.Type.AUTH) {
            side.of(Label.of(transaction.outcome())).increment();
        }
        Shadow shadow = shadows.get(transaction.route());
        Copying begun = copying;
        if (shadow != null && begun != null && wasServed(transaction)) {
            try {
                copy(transaction, shadow, begun);
            } catch (RuntimeException e) {
                LOG.error("Failed to shadow a request from {}", transaction.client(), e);
            }
        }
    }

    /** A reject with a cause is the gateway's own, and says nothing of what the legacy server would decide. */
    private static boolean wasServed(Transaction transaction) {
        return transaction.outcome() != Outcome.UNANSWERED
                && (transaction.outcome() != Outcome.REJECT || transaction.cause() == null);
    }

    private Counters side(String name) {
        return everySide.computeIfAbsent(
                name,
                unused -> metrics.counters(
                        "r2d.canary.logins",
                        "Access-Requests on routes with a canary",
                        "outcome",
                        Outcome.values().length,
                        "side",
                        name));
    }

    /** After the legacy server has decided, so that a login of several rounds is known for one and never sent. */
    private void copy(Transaction transaction, Shadow shadow, Copying begun) {
        List<Step> steps = transaction.steps();
        ClientConfig client = shared.config().get().radius().client(transaction.client());
        boolean fromNas = transaction.type() == Transaction.Type.AUTH || transaction.type() == Transaction.Type.ACCT;
        if (!fromNas
                || client == null
                || !(steps.get(0) instanceof Step.Radius asked)
                || !(steps.get(steps.size() - 1) instanceof Step.Radius told)) {
            return;
        }
        Result excuse = excuseOf(asked.packet(), told.packet(), shadow);
        if (excuse != null) {
            begun.findings().count(excuse);
            return;
        }
        InetAddress sender = asked.address().getAddress();
        Caller caller = new Caller(
                asked.packet(), client, sender, origins.soFar(client, asked.packet(), sender), transaction.user());
        if (transaction.type() == Transaction.Type.AUTH) {
            begun.copies().compare(caller, shadow, told.packet());
        } else {
            begun.copies().mirror(caller, shadow);
        }
    }

    private static @Nullable Result excuseOf(Packet request, Packet reply, Shadow shadow) {
        if (request.code() == Code.ACCOUNTING_REQUEST) {
            return shadow.mirrorsAccounting() ? null : Result.NOT_MIRRORED;
        }
        if (request.has(Types.EAP_MESSAGE)) {
            return Result.EAP;
        }
        boolean rounds = reply.code() == Code.ACCESS_CHALLENGE
                || request.first(Types.STATE) != null
                || Engine.isAuthorizeOnly(request);
        return rounds ? Result.MULTI_ROUND : null;
    }
}
