package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.NodeHandler;
import io.r2d.gateway.internal.observe.Drop;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.session.Guests;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where Diameter requests and the peers' news enter: admits each request, and hands it to its flow. */
public final class DiameterFront implements NodeHandler {
    private final LocalNode local;
    private final Shared shared;
    private final ChangeFlow changes;
    private final GuestFlow guests;

    public DiameterFront(LocalNode local, Shared shared, ChangeFlow changes, Guests guests, Executor loop) {
        this.local = local;
        this.shared = shared;
        this.changes = changes;
        this.guests = new GuestFlow(shared, guests, loop);
    }

    @Override
    public boolean serves(Command command) {
        return isChange(command) || !shared.config().get().radius().servers().isEmpty();
    }

    @Override
    public boolean judgesAvps() {
        return true;
    }

    @Override
    public void requested(String peer, Message request, Consumer<Message> answer) {
        PeerCall call = new PeerCall(peer, request, local, answer, shared.observer());
        boolean newLogin = call.transaction().type() == Transaction.Type.AUTH && request.first(KnownAvp.STATE) == null;
        if (shared.admission().admit(call, newLogin, shared.config().get().limits())) {
            call.guard(
                    isChange(Command.of(request.commandCode())) ? () -> changes.serve(call) : () -> guests.serve(call));
        }
    }

    @Override
    public void up(String host) {
        shared.observer().peerUp(host);
    }

    @Override
    public void down(String host, String why, boolean intended) {
        shared.observer().peerDown(host, why, intended);
    }

    @Override
    public void refused(Refused reason, String from, String detail) {
        shared.observer().dropped(new Drop("diameter_" + Label.of(reason), from, "", detail, ""));
    }

    private static boolean isChange(@Nullable Command command) {
        return command == Command.ABORT_SESSION || command == Command.RE_AUTH;
    }
}
