package io.r2d.radius.internal.transport;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.r2d.radius.internal.server.Discard;
import io.r2d.radius.internal.server.StreamReceiver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** Serves one TCP address (RFC 6613), with or without TLS (RFC 6614). Limits and certificates may change meanwhile. */
public final class StreamListener implements AutoCloseable {
    private static final int CLOSE_SECONDS = 5;

    private final @Nullable Supplier<Optional<SSLContext>> tls;
    private final Supplier<StreamLimits> limits;
    private final StreamReceiver receiver;
    private final Set<Channel> connections = new HashSet<>();
    private final Map<InetAddress, Integer> perAddress = new HashMap<>();
    private final Channel socket;

    /**
     * Binds, and so blocks. The group must be an epoll one exactly if epoll is available.
     *
     * @param tls null for plain TCP; while it gives no context, connections are refused
     */
    public StreamListener(
            InetSocketAddress wanted,
            @Nullable Supplier<Optional<SSLContext>> tls,
            Supplier<StreamLimits> limits,
            EventLoopGroup group,
            StreamReceiver receiver)
            throws IOException {
        this.tls = tls;
        this.limits = limits;
        this.receiver = receiver;
        ChannelFuture bound = new ServerBootstrap()
                .group(group)
                .channel(Epoll.isAvailable() ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        accepted(channel, channel.remoteAddress());
                    }
                })
                .bind(wanted)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        socket = bound.channel();
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) socket.localAddress();
    }

    /** Sends the replies that are written, and blocks until the connections are closed. */
    @Override
    public void close() {
        socket.close().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
        List<Channel> open;
        synchronized (this) {
            open = List.copyOf(connections);
        }
        open.forEach(channel -> channel.flush().close());
        open.forEach(channel -> channel.closeFuture().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS));
    }

    private void accepted(Channel channel, InetSocketAddress sender) {
        StreamPort port = new StreamPort(channel, sender, receiver, limits);
        Discard reason =
                receiver.knows(sender.getAddress()) ? count(channel, sender.getAddress()) : Discard.UNKNOWN_CLIENT;
        if (reason != null) {
            port.refuse(reason, "");
        } else if (tls == null) {
            channel.pipeline().addLast(port);
        } else {
            tls.get()
                    .ifPresentOrElse(
                            context -> channel.pipeline().addLast(secure(context), port),
                            () -> port.refuse(Discard.TLS_FAILED, "radius.tls is no longer configured"));
        }
    }

    private SslHandler secure(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setNeedClientAuth(true);
        engine.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        SslHandler handler = new SslHandler(engine);
        handler.setHandshakeTimeoutMillis(limits.get().handshake().toMillis());
        return handler;
    }

    /** Gives the connection a place until it closes, or says why there is none. */
    private synchronized @Nullable Discard count(Channel channel, InetAddress from) {
        if (perAddress.getOrDefault(from, 0) >= limits.get().perAddress()) {
            return Discard.TOO_MANY_CONNECTIONS_FROM_ADDRESS;
        }
        if (connections.size() >= limits.get().connections()) {
            return Discard.TOO_MANY_CONNECTIONS;
        }
        connections.add(channel);
        perAddress.merge(from, 1, Integer::sum);
        channel.closeFuture().addListener(done -> forget(channel, from));
        return null;
    }

    private synchronized void forget(Channel channel, InetAddress from) {
        connections.remove(channel);
        perAddress.computeIfPresent(from, (address, count) -> count == 1 ? null : count - 1);
    }
}
