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

/** One UDP socket. Replies that are written during one turn of its event loop leave in one system call. */
final class UdpPort extends SimpleChannelInboundHandler<DatagramPacket> implements Port {
    private static final Logger LOG = LoggerFactory.getLogger(UdpPort.class);

    private final Channel channel;
    private final InetAddress localAddress;
    private final UdpListener listener;
    private final Runnable flush = this::flush;
    private boolean flushDue;

    UdpPort(Channel channel, InetAddress localAddress, UdpListener listener) {
        this.localAddress = localAddress;
        this.channel = channel;
        this.listener = listener;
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
        // With the send queue full, the reply is lost as if on the network: the NAS asks again and the cache answers.
        if (channel.isWritable()) {
            channel.write(
                    new DatagramPacket(channel.alloc().ioBuffer(reply.length).writeBytes(reply), to));
        }
        if (!flushDue) {
            flushDue = true;
            channel.eventLoop().execute(flush);
        }
    }

    private void flush() {
        flushDue = false;
        channel.flush();
    }
}
