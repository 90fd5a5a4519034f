package io.r2d.radius.internal.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.server.CertificateNames;
import io.r2d.radius.internal.server.Discard;
import io.r2d.radius.internal.server.Port;
import io.r2d.radius.internal.server.StreamReceiver;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection. Replies that are written during one turn of its event loop leave together. */
final class StreamPort extends ByteToMessageDecoder implements Port {
    /** The longest reply to each of the 256 identifiers. */
    static final int MAX_UNWRITTEN = 256 * Packet.MAX_LENGTH;

    private static final Logger LOG = LoggerFactory.getLogger(StreamPort.class);
    private static final int REVIEW_MILLIS = 1000;
    private static final int LENGTH_AT = 2;

    private final Channel channel;
    private final InetSocketAddress sender;
    private final StreamReceiver receiver;
    private final Supplier<StreamLimits> limits;
    private final Runnable flush = this::flush;
    private @Nullable CertificateNames certificate;
    private long lastPacket;
    private boolean flushDue;
    private boolean closing;

    StreamPort(Channel channel, InetSocketAddress sender, StreamReceiver receiver, Supplier<StreamLimits> limits) {
        this.channel = channel;
        this.sender = sender;
        this.receiver = receiver;
        this.limits = limits;
    }

    @Override
    public Service service() {
        return Service.BOTH;
    }

    @Override
    public ScheduledExecutorService loop() {
        return channel.eventLoop();
    }

    @Override
    public @Nullable CertificateNames certificate() {
        return certificate;
    }

    @Override
    public void send(byte[] reply, InetSocketAddress to) {
        if (closing || !channel.isActive()) {
            return;
        }
        channel.write(channel.alloc().ioBuffer(reply.length).writeBytes(reply), channel.voidPromise());
        if (!channel.isWritable()) {
            // Only what the socket refuses counts against the limit.
            channel.flush();
            if (channel.isActive() && channel.bytesBeforeWritable() > MAX_UNWRITTEN) {
                refuse(Discard.NOT_READING, "");
            }
        } else if (!flushDue) {
            flushDue = true;
            channel.eventLoop().execute(flush);
        }
    }

    void refuse(Discard reason, String detail) {
        if (!closing) {
            receiver.refused(reason, sender, detail);
            close();
        }
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        if (channel.pipeline().get(SslHandler.class) == null) {
            begin();
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) throws SSLPeerUnverifiedException {
        if (event instanceof SslHandshakeCompletionEvent handshake) {
            if (!handshake.isSuccess()) {
                refuse(Discard.TLS_FAILED, describe(handshake.cause()));
            } else if (certificate == null) {
                SslHandler tls = channel.pipeline().get(SslHandler.class);
                certificate = CertificateNames.of(
                        (X509Certificate) tls.engine().getSession().getPeerCertificates()[0]);
                begin();
            }
        }
    }

    /** RFC 6613 section 2.6.4: after a malformed or forged packet, nothing on the stream can be trusted. */
    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        while (!closing && in.readableBytes() >= LENGTH_AT + Short.BYTES) {
            int length = in.getUnsignedShort(in.readerIndex() + LENGTH_AT);
            if (length < Packet.HEADER || length > Packet.MAX_LENGTH) {
                refuse(Discard.BAD_LENGTH, "the header declares " + length + " bytes");
            } else if (in.readableBytes() < length) {
                return;
            } else {
                byte[] wire = new byte[length];
                in.readBytes(wire);
                deliver(wire);
            }
        }
        if (closing) {
            in.skipBytes(in.readableBytes());
        }
    }

    @Override
    protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        if (in.isReadable()) {
            refuse(Discard.BAD_LENGTH, "the connection ended within a packet");
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof SSLException || cause.getCause() instanceof SSLException) {
            refuse(Discard.TLS_FAILED, describe(cause));
        } else {
            LOG.debug("Lost the connection from {}: {}", sender, describe(cause));
            close();
        }
    }

    private void deliver(byte[] wire) {
        lastPacket = System.nanoTime();
        try {
            if (!receiver.receive(wire, sender, this)) {
                close();
            }
        } catch (RuntimeException e) {
            LOG.error("Failed to serve a packet from {}", sender, e);
        }
    }

    private void begin() {
        lastPacket = System.nanoTime();
        ScheduledFuture<?> reviews =
                loop().scheduleWithFixedDelay(this::review, 0, REVIEW_MILLIS, TimeUnit.MILLISECONDS);
        channel.closeFuture().addListener(done -> reviews.cancel(false));
    }

    /** Again and again, because a reload may take the client away while the connection is silent. */
    private void review() {
        if (!closing && !receiver.admits(sender, this)) {
            close();
        } else if (System.nanoTime() - lastPacket > limits.get().idle().toNanos()) {
            refuse(Discard.IDLE_CONNECTION, "");
        }
    }

    private void flush() {
        flushDue = false;
        channel.flush();
    }

    private void close() {
        if (!closing) {
            closing = true;
            channel.flush().close();
        }
    }

    /** A message may quote what the other side sent: keep its first words, and only printable ones. */
    private static String describe(Throwable cause) {
        return cause.getCause() != null
                ? describe(cause.getCause())
                : Objects.requireNonNullElse(cause.getMessage(), "the connection was closed")
                        .replaceAll("[^ -~]|\\p{XDigit}{32,}", "?")
                        .replaceAll("^(.{200}).+", "$1");
    }
}
