package io.r2d.harness.internal;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.NodeHandler;
import io.r2d.diameter.internal.peer.PeerSettings;
import io.r2d.diameter.internal.transport.DiameterNode;
import io.r2d.gateway.internal.Loops;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Diameter server on loopback that takes any peer. What it answers is up to its {@link Service}. */
public final class HomeServer implements AutoCloseable {
    private static final List<Integer> APPLICATIONS =
            List.of(Application.NASREQ, Application.EAP, Application.ACCOUNTING, Application.STA);
    private static final Duration TIMER = Duration.ofSeconds(30);

    private final EventLoopGroup loops = Loops.start("r2d-home", 1);
    private final Identity identity;
    private final DiameterNode node;
    private final InetSocketAddress address;

    /** Decides the answers. Called on the server's one thread. */
    public interface Service {
        /** The answer may be given later, on any thread, or never. */
        void serve(Message request, Answerer answerer);
    }

    /** Answers one request, adding the AVPs that its command demands. */
    public interface Answerer {
        /** Without a result there is no Result-Code, and the AVPs have an Experimental-Result instead. */
        void answer(@Nullable Result result, List<Avp> avps);
    }

    /** Port 0 takes a free one. */
    public HomeServer(Identity identity, int port, Service service) throws IOException {
        this.identity = identity;
        EventLoop loop = loops.next();
        LocalNode local = new LocalNode(identity, APPLICATIONS, List.of(), Instant.now());
        node = new DiameterNode(local, new Handler(local, loop, service), loop);
        try {
            address = node.listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), Optional::empty);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    public Identity identity() {
        return identity;
    }

    public InetSocketAddress address() {
        return address;
    }

    @Override
    public void close() {
        if (!loops.isShuttingDown()) {
            node.close();
            Loops.stop(loops);
        }
    }

    private record Handler(LocalNode local, EventLoop loop, Service service) implements NodeHandler {
        private static final Logger LOG = LoggerFactory.getLogger(HomeServer.class);
        private static final List<KnownAvp> ECHOED = List.of(
                KnownAvp.AUTH_REQUEST_TYPE,
                KnownAvp.ACCOUNTING_RECORD_TYPE,
                KnownAvp.ACCOUNTING_RECORD_NUMBER,
                KnownAvp.ACCT_APPLICATION_ID);

        @Override
        public boolean serves(Command command) {
            return command != Command.ABORT_SESSION && command != Command.RE_AUTH;
        }

        @Override
        public boolean judgesAvps() {
            return true;
        }

        @Override
        public void requested(String peer, Message request, Consumer<Message> answer) {
            service.serve(request, (result, more) -> {
                List<Avp> avps = new ArrayList<>();
                if (request.is(Command.AA) || request.is(Command.DIAMETER_EAP)) {
                    avps.addAll(request.all(KnownAvp.AUTH_APPLICATION_ID));
                }
                ECHOED.forEach(known -> avps.addAll(request.all(known)));
                avps.addAll(more);
                try {
                    loop.execute(() -> answer.accept(answerTo(request, result, avps)));
                } catch (RejectedExecutionException closed) {
                    LOG.debug("The home server closed before it could answer {}", request.name());
                }
            });
        }

        private Message answerTo(Message request, @Nullable Result result, List<Avp> avps) {
            if (result != null) {
                return local.answer(request, result, avps);
            }
            List<Avp> usual = local.answer(request, Result.SUCCESS, avps).avps();
            return request.answer(
                    false,
                    usual.stream().filter(avp -> !avp.is(KnownAvp.RESULT_CODE)).toList());
        }

        @Override
        public PeerSettings stranger(String host) {
            return new PeerSettings(host, null, null, TIMER, TIMER);
        }

        @Override
        public void up(String host) {
            LOG.debug("{} has connected to the home server", host);
        }

        @Override
        public void down(String host, String why, boolean intended) {
            LOG.debug("{} has left the home server: {}", host, why);
        }

        @Override
        public void refused(Refused reason, String from, String detail) {
            LOG.warn("The home server refused something from {}: {}", from, detail);
        }
    }
}
