package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Serves AAR, ACR and ASR with success, and keeps what it is told. */
public final class RecordingHandler implements NodeHandler {
    public final List<String> events = new CopyOnWriteArrayList<>();
    public final List<Refused> refusals = new CopyOnWriteArrayList<>();
    public final List<Message> requests = new CopyOnWriteArrayList<>();

    private final LocalNode local;

    public RecordingHandler(LocalNode local) {
        this.local = local;
    }

    @Override
    public boolean serves(Command command) {
        return command == Command.AA || command == Command.ACCOUNTING || command == Command.ABORT_SESSION;
    }

    @Override
    public void requested(String peer, Message request, Consumer<Message> answer) {
        requests.add(request);
        answer.accept(local.answer(request, Result.SUCCESS, List.of()));
    }

    @Override
    public void up(String host) {
        events.add("up");
    }

    @Override
    public void down(String host, String why, boolean intended) {
        events.add(intended ? "left" : "down");
    }

    @Override
    public void refused(Refused reason, String from, String detail) {
        refusals.add(reason);
    }
}
