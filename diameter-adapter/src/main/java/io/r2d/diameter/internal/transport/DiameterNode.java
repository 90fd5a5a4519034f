package io.r2d.diameter.internal.transport;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.r2d.diameter.internal.peer.Link;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.NodeHandler;
import io.r2d.diameter.internal.peer.PeerSettings;
import io.r2d.diameter.internal.peer.PeerStatus;
import io.r2d.diameter.internal.peer.PeerTable;
import io.r2d.diameter.internal.peer.PeerTls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node on real sockets. All its connections share one event loop, so the peer table needs no lock. The loop must be
 * an epoll one exactly if epoll is available.
 */
public final class DiameterNode implements AutoCloseable {
    /** How exact timers and deadlines are. */
    public static final Duration TICK = Duration.ofMillis(50);

    private static final Logger LOG = LoggerFactory.getLogger(DiameterNode.class);
    private static final int RESOLVERS = 4;
    private static final int MAX_LOOKUPS = 1024;
    private static final Duration FAREWELL = Duration.ofSeconds(3);

    private final EventLoop loop;
    private final PeerTable peers;
    private final ScheduledFuture<?> ticks;
    private final ThreadPoolExecutor resolver = new ThreadPoolExecutor(
            RESOLVERS,
            RESOLVERS,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(MAX_LOOKUPS),
            new DefaultThreadFactory("r2d-resolver", true),
            new ThreadPoolExecutor.DiscardPolicy());
    private final List<Channel> listeners = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Boolean> gone = new CompletableFuture<>();
    private volatile List<PeerStatus> statuses = List.of();
    private boolean stopping;

    public DiameterNode(LocalNode local, NodeHandler handler, EventLoop loop) {
        this.loop = loop;
        this.peers = new PeerTable(local, this::dial, handler, System::nanoTime);
        this.ticks = loop.scheduleWithFixedDelay(this::tick, TICK.toNanos(), TICK.toNanos(), TimeUnit.NANOSECONDS);
        resolver.allowCoreThreadTimeOut(true);
    }

    /** To be used on the node's loop only. */
    public PeerTable peers() {
        return peers;
    }

    /** At most one {@link #TICK} old. Safe on any thread. */
    public List<PeerStatus> statuses() {
        return statuses;
    }

    /** Makes these the peers, and waits until that is so. */
    public void configure(List<PeerSettings> wanted) {
        configure(wanted, () -> {});
    }

    /**
     * Also runs {@code alongside}, in the same turn of the loop that brings the new peers. Those that go stay for a
     * {@link #TICK} more, for the requests that were routed to them just before and wait in a loop's queue.
     */
    public void configure(List<PeerSettings> wanted, Runnable alongside) {
        boolean someGo = loop.submit(() -> {
                    alongside.run();
                    return peers.adopt(wanted);
                })
                .syncUninterruptibly()
                .getNow();
        Runnable finish = () -> {
            peers.retain(wanted);
            statuses = peers.statuses();
        };
        loop.schedule(finish, someGo ? TICK.toNanos() : 0, TimeUnit.NANOSECONDS).syncUninterruptibly();
    }

    /** Binds, and so blocks. The port also takes TLS whenever {@code tls} gives a context. */
    public InetSocketAddress listen(InetSocketAddress address, Supplier<Optional<SSLContext>> tls) throws IOException {
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(Epoll.isAvailable() ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        InetAddress from = ((InetSocketAddress) channel.remoteAddress()).getAddress();
                        TcpLink link = new TcpLink(channel, NetUtil.toAddressString(from), peers);
                        tls.get().ifPresent(context -> channel.pipeline().addLast(new TlsDetector(context)));
                        channel.pipeline().addLast(link);
                        peers.accepted(link);
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        listeners.add(bound.channel());
        return (InetSocketAddress) bound.channel().localAddress();
    }

    /**
     * Sends each open peer a DPR and waits briefly for the answers; requests that are still out then are returned. The
     * loop stays the caller's to shut down.
     */
    @Override
    public void close() {
        if (ticks.isCancelled()) {
            return;
        }
        listeners.forEach(listener -> listener.close().awaitUninterruptibly());
        loop.execute(() -> {
            stopping = true;
            peers.shutDown();
            tick();
        });
        gone.completeOnTimeout(false, FAREWELL.toNanos(), TimeUnit.NANOSECONDS).join();
        loop.submit(() -> {
                    peers.abandon();
                    statuses = peers.statuses();
                })
                .awaitUninterruptibly();
        ticks.cancel(false);
        resolver.shutdownNow();
    }

    private void tick() {
        try {
            peers.tick();
        } catch (RuntimeException e) {
            // An exception would end the schedule, and with it every timer.
            LOG.error("Failed to run the Diameter timers", e);
        }
        statuses = peers.statuses();
        if (stopping && statuses.isEmpty()) {
            gone.complete(true);
        }
    }

    private Link dial(InetSocketAddress address, @Nullable PeerTls tls, Link.Owner owner) {
        Channel channel = Epoll.isAvailable() ? new EpollSocketChannel() : new NioSocketChannel();
        loop.register(channel);
        TcpLink link =
                new TcpLink(channel, NetUtil.toSocketAddressString(address.getHostString(), address.getPort()), owner);
        if (tls != null) {
            channel.pipeline().addLast(TlsDetector.handler(tls.context(), true));
        }
        channel.pipeline().addLast(link);
        resolver.execute(() -> connect(address, channel, link));
        return link;
    }

    private void connect(InetSocketAddress address, Channel channel, TcpLink link) {
        try {
            // Of several addresses any will do, and one that is dead must not be the only one ever tried.
            InetAddress[] found = InetAddress.getAllByName(address.getHostString());
            List<InetAddress> choice = Stream.of(found)
                    .filter(one -> !one.isLoopbackAddress() || one.equals(found[0]))
                    .toList();
            InetAddress chosen = choice.get(ThreadLocalRandom.current().nextInt(choice.size()));
            // The listener comes first, so that the link knows the cause before it reports that it has closed.
            ChannelPromise connected = channel.newPromise().addListener(done -> {
                if (!done.isSuccess()) {
                    link.fail(done.cause());
                }
            });
            channel.connect(new InetSocketAddress(chosen, address.getPort()), connected);
        } catch (UnknownHostException e) {
            loop.execute(() -> link.fail(new IOException("the name does not resolve; check the peer's connect")));
        }
    }
}
