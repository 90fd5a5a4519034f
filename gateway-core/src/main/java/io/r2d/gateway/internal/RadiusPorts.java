package io.r2d.gateway.internal;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.NetUtil;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.config.Config.Listener;
import io.r2d.gateway.internal.config.ServerConfig;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.radius.internal.server.Port.Service;
import io.r2d.radius.internal.server.RadiusServer;
import io.r2d.radius.internal.server.Receiver;
import io.r2d.radius.internal.server.RequestHandler;
import io.r2d.radius.internal.server.StreamReceiver;
import io.r2d.radius.internal.transport.StreamLimits;
import io.r2d.radius.internal.transport.StreamListener;
import io.r2d.radius.internal.transport.UdpListener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sockets that RADIUS clients send to. */
final class RadiusPorts implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RadiusPorts.class);

    private final List<Udp> udp = new CopyOnWriteArrayList<>();
    private final List<StreamListener> streams = new CopyOnWriteArrayList<>();

    private record Udp(UdpListener listener, Service service) {}

    /** What was opened before a failure stays open until {@link #close}. */
    void open(
            Supplier<Config.Radius> inForce,
            EventLoopGroup loops,
            RequestHandler<ClientConfig> handler,
            EventLoop changesLoop,
            RequestHandler<ServerConfig> changesHandler)
            throws IOException {
        Config.Radius radius = inForce.get();
        StreamReceiver receiver = new RadiusServer<>(
                address -> inForce.get().clientsByAddress().find(address),
                radius.dictionary(),
                handler,
                System::nanoTime);
        Function<InetAddress, List<ServerConfig>> serversAt = address -> inForce.get().servers().stream()
                .filter(server -> server.isAt(address))
                .toList();
        Receiver changes = new RadiusServer<>(
                address -> serversAt.apply(address).stream().findFirst().orElse(null),
                serversAt,
                radius.dictionary(),
                changesHandler,
                System::nanoTime);
        for (Map.Entry<Listener, Service> entry : radius.udp().entrySet()) {
            boolean coa = entry.getValue() == Service.COA;
            UdpListener listener = Binding.bind(
                    entry.getKey(),
                    address -> new UdpListener(
                            address, entry.getValue(), coa ? changesLoop : loops, coa ? changes : receiver));
            udp.add(new Udp(listener, entry.getValue()));
            LOG.info("{} listens on {}", entry.getKey().key(), NetUtil.toSocketAddressString(listener.address()));
        }
        Supplier<StreamLimits> limits = () -> inForce.get().streams().limits();
        Supplier<Optional<SSLContext>> tls =
                () -> Optional.ofNullable(inForce.get().streams().context());
        for (Listener listener : radius.streams().tcp()) {
            openStream(listener, address -> new StreamListener(address, null, limits, loops, receiver));
        }
        for (Listener listener : radius.streams().tls()) {
            openStream(listener, address -> new StreamListener(address, tls, limits, loops, receiver));
        }
    }

    InetSocketAddress first(Service service) {
        return udp.stream()
                .filter(port -> port.service() == service || (port.service() == Service.BOTH && service != Service.COA))
                .map(port -> port.listener().address())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("radius." + Label.of(service) + " is not in use"));
    }

    /** Blocks. */
    void followInterfaces() {
        try {
            for (Udp port : udp) {
                port.listener().followInterfaces();
            }
        } catch (SocketException e) {
            LOG.debug("Cannot list this machine's addresses", e);
        }
    }

    @Override
    public void close() {
        udp.forEach(port -> port.listener().close());
        streams.forEach(StreamListener::close);
    }

    private void openStream(Listener listener, Binding<StreamListener> binding) throws IOException {
        StreamListener stream = Binding.bind(listener, binding);
        streams.add(stream);
        LOG.info("{} listens on {}", listener.key(), NetUtil.toSocketAddressString(stream.address()));
    }
}
