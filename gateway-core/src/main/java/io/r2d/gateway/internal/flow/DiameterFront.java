package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.NodeHandler;
import io.r2d.gateway.internal.observe.Drop;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.session.Session;
import io.r2d.gateway.internal.session.SessionStore;
import java.util.function.Consumer;

/** Where Diameter requests and the peers' news enter. */
public final class DiameterFront implements NodeHandler {
    private final LocalNode local;
    private final SessionStore sessions;
    private final Observer observer;

    public DiameterFront(LocalNode local, SessionStore sessions, Observer observer) {
        this.local = local;
        this.sessions = sessions;
        this.observer = observer;
    }

    @Override
    public boolean serves(Command command) {
        return command == Command.ABORT_SESSION || command == Command.RE_AUTH;
    }

    @Override
    public void requested(Message request, Consumer<Message> answer) {
        Session session = sessions.find(request.text(KnownAvp.SESSION_ID));
        Fault fault = session == null || session.stage() == Session.Stage.ENDED
                ? new Fault(Result.UNKNOWN_SESSION_ID, "no such session")
                : new Fault(Result.COMMAND_UNSUPPORTED, "the NAS takes no changes from the gateway");
        answer.accept(local.refusal(request, fault));
    }

    @Override
    public void up(String host) {
        observer.peerUp(host);
    }

    @Override
    public void down(String host, String why, boolean intended) {
        observer.peerDown(host, why, intended);
    }

    @Override
    public void refused(Refused reason, String from, String detail) {
        observer.dropped(new Drop("diameter_" + Label.of(reason), from, "", detail, ""));
    }
}
