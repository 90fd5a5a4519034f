package io.r2d.radius.internal.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.NetUtil;
import io.r2d.radius.internal.client.Source;
import io.r2d.radius.internal.packet.Packet;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A client's source ports, on one event loop, which closes them when it stops. Used on that loop only. */
public final class UdpSources implements Source.Opener {
    private static final Logger LOG = LoggerFactory.getLogger(UdpSources.class);
    private static final int DATAGRAMS_PER_READ = 32;

    /** Holds a reply of the usual size for each identifier, several times over. */
    private static final int SOCKET_BUFFER = 1 << 20;

    private final EventLoop loop;

    public UdpSources(EventLoop loop) {
        this.loop = loop;
    }

    @Override
    public Source open(boolean ipv6, BiConsumer<byte[], InetSocketAddress> replies) {
        return new Socket(ipv6, replies);
    }

    /** Binds when it is first used, and again after a failure: a retransmission then finds it working. */
    private final class Socket implements Source {
        private final boolean ipv6;
        private final BiConsumer<byte[], InetSocketAddress> replies;
        private @Nullable ChannelFuture bound;
        private boolean flushDue;

        Socket(boolean ipv6, BiConsumer<byte[], InetSocketAddress> replies) {
            this.ipv6 = ipv6;
            this.replies = replies;
        }

        @Override
        public void send(byte[] packet, InetSocketAddress to) {
            ChannelFuture ready = bound == null || (bound.isDone() && !bound.isSuccess()) ? bind() : bound;
            bound = ready;
            ready.addListener(done -> {
                if (done.isSuccess()) {
                    write(ready.channel(), packet, to);
                } else {
                    LOG.debug("Cannot open a source port", done.cause());
                }
            });
        }

        private void write(Channel channel, byte[] packet, InetSocketAddress to) {
            if (channel.isWritable()) {
                channel.write(new DatagramPacket(
                        channel.alloc().ioBuffer(packet.length).writeBytes(packet), to));
            }
            if (!flushDue) {
                flushDue = true;
                loop.execute(() -> {
                    flushDue = false;
                    channel.flush();
                });
            }
        }

        private ChannelFuture bind() {
            SocketProtocolFamily family = ipv6 ? SocketProtocolFamily.INET6 : SocketProtocolFamily.INET;
            return new Bootstrap()
                    .group(loop)
                    .channelFactory(() ->
                            Epoll.isAvailable() ? new EpollDatagramChannel(family) : new NioDatagramChannel(family))
                    .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER)
                    .option(
                            ChannelOption.WRITE_BUFFER_WATER_MARK,
                            new WriteBufferWaterMark(SOCKET_BUFFER, 2 * SOCKET_BUFFER))
                    .option(
                            ChannelOption.RECVBUF_ALLOCATOR,
                            new FixedRecvByteBufAllocator(Packet.MAX_LENGTH).maxMessagesPerRead(DATAGRAMS_PER_READ))
                    .handler(new SimpleChannelInboundHandler<DatagramPacket>() {
                        @Override
                        protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
                            replies.accept(ByteBufUtil.getBytes(datagram.content()), datagram.sender());
                        }

                        @Override
                        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                            LOG.error("Failed to handle a RADIUS reply", cause);
                        }
                    })
                    .bind(NetUtil.createInetAddressFromIpAddressString(ipv6 ? "::" : "0.0.0.0"), 0);
        }
    }
}
