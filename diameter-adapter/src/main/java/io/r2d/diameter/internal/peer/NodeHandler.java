package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Message;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a node needs from the application above it. Called on the node's thread; all text is safe to log. */
public interface NodeHandler {
    /** Why a message or a connection was turned away. */
    enum Refused {
        MALFORMED_MESSAGE,
        BAD_REQUEST,
        UNMATCHED_ANSWER,
        CONNECTION
    }

    boolean serves(Command command);

    /** Whether it finds unknown mandatory AVPs in its commands itself, because it knows more than the dictionary. */
    default boolean judgesAvps() {
        return false;
    }

    /** A sound request for a command that is served. Its answer must be given on the node's thread. */
    void requested(String peer, Message request, Consumer<Message> answer);

    /** Settings for a peer that connects and is not listed, or null to turn it away. */
    default @Nullable PeerSettings stranger(String host) {
        return null;
    }

    /** The peer can carry requests, for the first time or again. */
    void up(String host);

    /** The peer cannot carry requests, or an attempt to reach it has failed. */
    void down(String host, String why, boolean intended);

    void refused(Refused reason, String from, String detail);
}
