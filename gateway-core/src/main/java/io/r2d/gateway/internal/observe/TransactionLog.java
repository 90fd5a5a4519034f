package io.r2d.gateway.internal.observe;

import io.r2d.gateway.internal.config.Config;
import io.r2d.mappings.internal.sim.SimIdentity;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One line for each transaction, as key-value pairs, while {@code log.transactions} is set. */
public final class TransactionLog implements Observer {
    private static final Logger LOG = LoggerFactory.getLogger("io.r2d.transactions");

    private volatile boolean wanted;
    private volatile boolean showsImsi;

    /** Leaves the escaping to the thread that writes the log. */
    private record Escaped(String text, boolean showsImsi) {
        @Override
        public String toString() {
            return Label.escaped(showsImsi ? text : SimIdentity.masked(text));
        }
    }

    @Override
    public void configured(Config config) {
        wanted = config.log().transactions();
        showsImsi = config.log().showsImsi();
    }

    @Override
    public void finished(Transaction transaction) {
        if (!wanted) {
            return;
        }
        String peer = "";
        for (Step step : transaction.steps()) {
            peer = step instanceof Step.Diameter ? step.party() : peer;
        }
        Cause cause = transaction.cause();
        LOG.atInfo()
                .addKeyValue("kind", Label.of(transaction.type()))
                .addKeyValue("outcome", Label.of(transaction.outcome()))
                .addKeyValue("client", transaction.client())
                .addKeyValue("user", new Escaped(transaction.user(), showsImsi))
                .addKeyValue("route", transaction.route())
                .addKeyValue("peer", peer)
                .addKeyValue("session", new Escaped(transaction.sessionId(), showsImsi))
                .addKeyValue("millis", Label.millis(transaction.nanos()))
                .addKeyValue("reason", cause == null ? "" : Label.of(cause))
                .log("transaction");
    }
}
