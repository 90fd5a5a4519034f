package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.Message;

/** What became of a request that was given to a peer. */
public sealed interface Outcome {
    /** The answer matches the request in hop-by-hop identifier, command and Session-Id. */
    record Answered(Message answer) implements Outcome {}

    /** The answer came and cannot be read. */
    record Garbled(Fault fault) implements Outcome {}

    /** The peer failed or is full; another may be tried. If {@code sent}, the server may have seen the request. */
    record Returned(boolean sent) implements Outcome {}

    /** The deadline passed. */
    record Expired() implements Outcome {}
}
