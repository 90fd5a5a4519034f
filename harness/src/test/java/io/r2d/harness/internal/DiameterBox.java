package io.r2d.harness.internal;

import static io.r2d.harness.internal.Junction.PATIENCE;
import static io.r2d.harness.internal.Junction.avp;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.NodeHandler;
import io.r2d.diameter.internal.peer.Outcome;
import io.r2d.diameter.internal.peer.PeerSettings;
import io.r2d.diameter.internal.transport.DiameterNode;
import io.r2d.gateway.internal.Loops;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;

/** A scripted Diameter party that connects to the gateway: a NAS, a server, or both. */
final class DiameterBox implements NodeHandler, AutoCloseable {
    static final String HOST = "peer.example.net";

    final List<Message> requests = new CopyOnWriteArrayList<>();
    private final EventLoopGroup loops = Loops.start("diameter-box", 1);
    private final LocalNode local;
    private final DiameterNode node;
    private volatile Function<Message, Message> script;
    private volatile boolean open;

    DiameterBox(String host, InetSocketAddress gateway) {
        local = new LocalNode(new Identity(host, "example.net"), List.of(1, 3, 5), List.of(), Instant.now());
        node = new DiameterNode(local, this, loops.next());
        answers(Result.SUCCESS);
        node.configure(List.of(new PeerSettings(
                "gw.example.org",
                InetSocketAddress.createUnresolved("127.0.0.1", gateway.getPort()),
                null,
                PATIENCE,
                PATIENCE)));
        await().atMost(PATIENCE).until(() -> open);
    }

    void answers(Result result, Avp... avps) {
        script = request -> local.fullAnswer(request, result, List.of(avps));
    }

    List<Message> all(Command command) {
        return requests.stream().filter(request -> request.is(command)).toList();
    }

    Message awaited(Command command) {
        await().atMost(PATIENCE).until(() -> !all(command).isEmpty());
        return all(command).get(0);
    }

    Message ask(Command command, String session, Avp... more) throws Exception {
        return send(command, session, more).get(1, TimeUnit.MINUTES);
    }

    CompletableFuture<Message> send(Command command, String session, Avp... more) {
        int application = command == Command.ACCOUNTING ? 3 : command == Command.DIAMETER_EAP ? 5 : 1;
        List<Avp> avps = new ArrayList<>(List.of(
                avp(263, session),
                avp(264, local.identity().host()),
                avp(296, "example.net"),
                avp(283, "example.org"),
                avp(application == 3 ? 259 : 258, application)));
        avps.addAll(List.of(more));
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        loops.execute(() -> node.peers()
                .find("gw.example.org")
                .send(
                        Message.request(command, application, avps),
                        System.nanoTime() + PATIENCE.toNanos(),
                        outcome::complete));
        return outcome.thenApply(answered -> ((Outcome.Answered) answered).answer());
    }

    @Override
    public boolean serves(Command command) {
        return true;
    }

    @Override
    public boolean judgesAvps() {
        return true;
    }

    @Override
    public void requested(String peer, Message request, Consumer<Message> answer) {
        Message reply = script.apply(request);
        requests.add(request);
        answer.accept(reply);
    }

    @Override
    public void up(String host) {
        open = true;
    }

    @Override
    public void down(String host, String why, boolean intended) {}

    @Override
    public void refused(Refused reason, String from, String detail) {}

    @Override
    public void close() {
        node.close();
        Loops.stop(loops);
    }
}
