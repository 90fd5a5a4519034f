package io.r2d.radius.internal.transport;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.r2d.radius.internal.server.Port;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One UDP socket. */
final class UdpPort extends SimpleChannelInboundHandler<DatagramPacket> implements Port {
    private static final Logger LOG = LoggerFactory.getLogger(UdpPort.class);

    private final Channel channel;
    private final InetAddress localAddress;
    private final UdpListener listener;
    private final Outbox outbox;

    UdpPort(Channel channel, InetAddress localAddress, UdpListener listener) {
        this.localAddress = localAddress;
        this.channel = channel;
        this.listener = listener;
        this.outbox = new Outbox(channel, Outbox.isSegmentingOffered());
    }

    InetAddress localAddress() {
        return localAddress;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
        listener.received(ByteBufUtil.getBytes(datagram.content()), datagram.sender(), datagram.recipient(), this);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.error("Failed to serve a packet on {}", channel.localAddress(), cause);
    }

    @Override
    public Service service() {
        return listener.service();
    }

    @Override
    public ScheduledExecutorService loop() {
        return channel.eventLoop();
    }

    @Override
    public void send(byte[] reply, InetSocketAddress to) {
        outbox.add(reply, to);
    }

    /** On the loop, without waiting for the end of its turn. */
    void flush() {
        outbox.flush();
    }
}
