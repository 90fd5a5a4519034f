package io.r2d.gateway.internal.flow;

import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.observe.Transaction.Outcome;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A transaction that is under way. It ends exactly once, whatever happens, and on its own event loop. */
class Job {
    private static final Logger LOG = LoggerFactory.getLogger(Job.class);

    private final Transaction transaction;
    private final Observer observer;
    private @Nullable Runnable release;
    private boolean ended;

    Job(Transaction.Type type, String client, Observer observer) {
        this.transaction = new Transaction(type, client);
        this.observer = observer;
    }

    final Transaction transaction() {
        return transaction;
    }

    /** Gives back the job's place among the requests in flight when it ends. */
    final void holds(Runnable place) {
        release = place;
    }

    /** Runs a step of a flow. A fault in it must not leave the job in flight for ever. */
    final void guard(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            LOG.error(
                    "Failed to serve a request of type {} from {}",
                    Label.of(transaction.type()),
                    transaction.client(),
                    e);
            if (!ended) {
                drop(Cause.INTERNAL_ERROR, "");
            }
        }
    }

    /** Ends without a decision, so that whoever asked may ask again or elsewhere. */
    void drop(Cause cause, String detail) {
        transaction.setCause(cause, detail);
        end(Outcome.UNANSWERED);
    }

    final void end(Outcome outcome) {
        ended = true;
        transaction.finish(outcome);
        try {
            observer.finished(transaction);
        } finally {
            if (release != null) {
                release.run();
            }
        }
    }
}
