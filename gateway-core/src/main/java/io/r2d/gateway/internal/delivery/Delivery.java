package io.r2d.gateway.internal.delivery;

import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.route.Anchor;

/** How a parcel's journey ended. */
public sealed interface Delivery {
    record Answered(Message answer, Anchor anchor) implements Delivery {}

    /** The detail is safe to log. */
    record Failed(Cause cause, String detail) implements Delivery {
        /** Whether asking again later, or elsewhere, may help. */
        public boolean isTemporary() {
            return cause == Cause.NO_PEER || cause == Cause.TIMEOUT || cause == Cause.INTERNAL_ERROR;
        }
    }
}
