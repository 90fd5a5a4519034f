package io.r2d.radius.internal.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MaxMessagesRecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Promise;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.server.Port.Service;
import io.r2d.radius.internal.server.Receiver;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves one UDP address. With epoll, each event loop has a socket of its own and the kernel spreads senders over them.
 *
 * <p>A NAS accepts a reply only from the address that it asked, which a wildcard socket does not guarantee. So beside
 * a wildcard socket there are sockets for the machine's own addresses. They are opened for each address found on an
 * interface and, with epoll and IPv4, for any other address at the moment that a client first sends to it.
 */
public final class UdpListener implements AutoCloseable {
    static final int MAX_OWN_ADDRESSES = 256;

    private static final Logger LOG = LoggerFactory.getLogger(UdpListener.class);
    private static final int DATAGRAMS_PER_READ = 64;
    private static final int SOCKET_BUFFER = 4 << 20;
    private static final int CLOSE_SECONDS = 5;

    private final List<EventLoop> loops = new ArrayList<>();
    private final Service service;
    private final Receiver receiver;
    private final InetSocketAddress address;
    private final Map<InetAddress, List<ChannelFuture>> sockets = new ConcurrentHashMap<>();
    private boolean closed;

    /** Binds, and so blocks. The group must be an epoll one exactly if epoll is available. */
    public UdpListener(InetSocketAddress wanted, Service service, EventLoopGroup group, Receiver receiver)
            throws IOException {
        this.service = service;
        this.receiver = receiver;
        for (EventExecutor loop : group) {
            if (loops.isEmpty() || Epoll.isAvailable()) {
                loops.add((EventLoop) loop);
            }
        }
        // SO_REUSEPORT would share a port with another gateway without a word, so first see that it is free.
        StandardProtocolFamily family = wanted.getAddress() instanceof Inet6Address
                ? StandardProtocolFamily.INET6
                : StandardProtocolFamily.INET;
        try (DatagramChannel probe = DatagramChannel.open(family)) {
            probe.socket().bind(wanted);
            address = new InetSocketAddress(wanted.getAddress(), probe.socket().getLocalPort());
        } catch (UnsupportedOperationException e) {
            throw new IOException("this machine has no IPv6", e);
        }
        for (ChannelFuture bound : socketsOf(address.getAddress())) {
            if (!bound.awaitUninterruptibly().isSuccess()) {
                close();
                throw new IOException(bound.cause().getMessage(), bound.cause());
            }
        }
        followInterfaces();
    }

    public InetSocketAddress address() {
        return address;
    }

    /** Opens sockets for addresses that have appeared on the machine's interfaces. Blocks. */
    public void followInterfaces() throws SocketException {
        if (address.getAddress().isAnyLocalAddress()) {
            List<InetAddress> own = NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(found -> found instanceof Inet4Address || address.getAddress() instanceof Inet6Address)
                    .toList();
            for (InetAddress found : own) {
                // An IPv6 address cannot be bound while it is tentative; the next call tries again.
                if (socketsOf(found).stream()
                        .anyMatch(bound -> !bound.awaitUninterruptibly().isSuccess())) {
                    socketsOf(found).forEach(bound -> bound.channel().close());
                    sockets.remove(found);
                }
            }
        }
    }

    /** Sends the replies that are written, and blocks until the port is free. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        sockets.values().forEach(list -> list.forEach(bound -> release(bound.channel())));
    }

    private static void release(Channel channel) {
        if (channel.isOpen()) {
            EventLoop loop = channel.eventLoop();
            Promise<Boolean> free = loop.newPromise();
            UdpPort port = channel.pipeline().get(UdpPort.class);
            if (port != null) {
                loop.execute(port::flush);
            }
            // NIO keeps a closed socket's port until the selector's next turn, and a scheduled task runs after that.
            channel.close().addListener(done -> loop.schedule(() -> free.trySuccess(true), 0, TimeUnit.SECONDS));
            free.awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
        }
    }

    Service service() {
        return service;
    }

    void received(byte[] wire, InetSocketAddress sender, InetSocketAddress asked, UdpPort port) {
        boolean onWildcard = port.localAddress().isAnyLocalAddress();
        List<ChannelFuture> own =
                onWildcard && !asked.getAddress().isAnyLocalAddress() && receiver.knows(sender.getAddress())
                        ? socketsOf(asked.getAddress())
                        : List.of();
        if (own.isEmpty()) {
            receiver.receive(wire, sender, port);
            return;
        }
        ChannelFuture bound = own.get(loops.indexOf(port.loop()));
        // A socket that could not even be created, for lack of file descriptors, reports so on a thread of Netty's own.
        bound.addListener(done -> port.loop().execute(() -> {
            UdpPort ownPort = done.isSuccess() ? bound.channel().pipeline().get(UdpPort.class) : null;
            receiver.receive(wire, sender, ownPort != null ? ownPort : port);
        }));
    }

    /** The sockets of a local address, one for each loop, opened if need be; none past the limit. */
    private synchronized List<ChannelFuture> socketsOf(InetAddress local) {
        if (closed || sockets.size() > MAX_OWN_ADDRESSES) {
            return sockets.getOrDefault(local, List.of());
        }
        return sockets.computeIfAbsent(
                local, key -> loops.stream().map(loop -> bind(key, loop)).toList());
    }

    private ChannelFuture bind(InetAddress local, EventLoop loop) {
        SocketProtocolFamily family =
                local instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
        Bootstrap bootstrap = new Bootstrap()
                .group(loop)
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER)
                .option(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(SOCKET_BUFFER / 2, SOCKET_BUFFER))
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast(new UdpPort(channel, local, UdpListener.this));
                    }
                });
        MaxMessagesRecvByteBufAllocator buffers = new FixedRecvByteBufAllocator(Packet.MAX_LENGTH);
        if (!Epoll.isAvailable()) {
            bootstrap.channelFactory(() -> new NioDatagramChannel(family));
            bootstrap.option(ChannelOption.SO_REUSEADDR, address.getAddress().isAnyLocalAddress());
        } else {
            bootstrap.channelFactory(() -> new EpollDatagramChannel(family));
            bootstrap.option(EpollChannelOption.SO_REUSEPORT, true);
            if (local.isAnyLocalAddress()) {
                // Netty reports the address that was asked only when it reads one datagram at a time.
                bootstrap.option(EpollChannelOption.IP_RECVORIGDSTADDR, true);
            } else {
                // A read prepares a place for each datagram that would fit, so a quiet port has a small buffer.
                buffers = new AdaptiveRecvByteBufAllocator(
                        2 * Packet.MAX_LENGTH, 2 * Packet.MAX_LENGTH, DATAGRAMS_PER_READ * Packet.MAX_LENGTH);
                bootstrap.option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, Packet.MAX_LENGTH);
            }
        }
        bootstrap.option(ChannelOption.RECVBUF_ALLOCATOR, buffers.maxMessagesPerRead(DATAGRAMS_PER_READ));
        LOG.debug("Binding {} port {}", local, address.getPort());
        return bootstrap.bind(local, address.getPort());
    }
}
