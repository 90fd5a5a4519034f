package io.r2d.diameter.internal.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec;
import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import io.r2d.diameter.internal.peer.Link;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection. Messages that are sent during one turn of its event loop leave together. */
final class TcpLink extends ByteToMessageDecoder implements Link {
    /** Requests wait long before this; only answers to a peer that asks without reading can get here. */
    static final int MAX_UNWRITTEN = 8 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(TcpLink.class);
    private static final int BATCH = 60 << 10;

    /** What Netty's native transport puts before the system's own words, such as "Connection refused". */
    private static final Pattern SYSTEM_CALL = Pattern.compile("^\\w+\\(\\.\\.\\) failed[^:]*: ");

    private final Channel channel;
    private final String remote;
    private final Runnable flushIfQuiet = this::flushIfQuiet;
    private Owner owner;

    /** Used again and again, unless one long message has made it large. */
    private byte[] batch = {};

    private int batched;

    /** How much was batched when the flush that is due last gave way. */
    private int waitedAt;

    private boolean closing;
    private String why = "it closed the connection";

    TcpLink(Channel channel, String remote, Owner owner) {
        this.channel = channel;
        this.remote = remote;
        this.owner = owner;
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        // Later, so that the owner has seen all that was read, and is never called back from within close().
        channel.closeFuture().addListener(done -> channel.eventLoop().execute(() -> this.owner.closed(this, why)));
    }

    @Override
    public void handTo(Owner other) {
        owner = other;
    }

    @Override
    public void send(Message message) {
        if (closing || !channel.isActive()) {
            return;
        }
        boolean first = batched == 0;
        int end = batched + MessageCodec.length(message);
        if (end > batch.length) {
            batch = Arrays.copyOf(batch, Math.max(end, Math.min(2 * end, 2 * BATCH)));
        }
        batched = MessageCodec.encode(message, batch, batched);
        if (batched >= BATCH) {
            // The channel must see a burst as it grows, or it would stay writable to the end of it.
            flush();
        } else if (first) {
            channel.eventLoop().execute(flushIfQuiet);
        }
    }

    @Override
    public boolean isWritable() {
        return channel.isWritable();
    }

    @Override
    public void close() {
        if (!closing) {
            closing = true;
            channel.eventLoop().execute(() -> {
                flush();
                channel.close();
            });
        }
    }

    @Override
    public InetAddress localAddress() {
        return ((InetSocketAddress) channel.localAddress()).getAddress();
    }

    @Override
    public String remote() {
        return remote;
    }

    @Override
    public List<X509Certificate> certificates() {
        SslHandler tls = channel.pipeline().get(SslHandler.class);
        try {
            Certificate[] chain =
                    tls == null ? new Certificate[0] : tls.engine().getSession().getPeerCertificates();
            return Stream.of(chain).map(X509Certificate.class::cast).toList();
        } catch (SSLPeerUnverifiedException e) {
            return List.of();
        }
    }

    void fail(Throwable cause) {
        Throwable root = cause;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        boolean tls = cause instanceof SSLException || cause.getCause() instanceof SSLException;
        if (!closing) {
            String text = Objects.requireNonNullElse(root.getMessage(), "the connection was closed");
            text = SYSTEM_CALL.matcher(text).replaceFirst("");
            // A message may quote what the other side sent: keep its first words, and only printable ones.
            why = (tls ? "TLS failed (check tls.ca, tls.cert and tls.key on both sides): " : "")
                    + text.replaceAll("[^ -~]|\\p{XDigit}{32,}", "?").replaceAll("^(.{200}).+", "$1");
        }
        close();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        if (channel.pipeline().get(SslHandler.class) == null) {
            owner.connected(this);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof SslHandshakeCompletionEvent handshake) {
            if (handshake.isSuccess()) {
                owner.connected(this);
            } else {
                fail(handshake.cause());
            }
        }
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        while (!closing && in.readableBytes() >= MessageCodec.HEADER) {
            int length = MessageCodec.frameLength(in.getInt(in.readerIndex()));
            if (in.readableBytes() < length) {
                return;
            }
            byte[] frame = new byte[length];
            in.readBytes(frame);
            Decoded decoded = MessageCodec.decode(frame);
            try {
                owner.received(this, decoded);
            } catch (RuntimeException e) {
                LOG.error("Failed to handle {} from {}", decoded.message().name(), remote, e);
            }
            if (decoded.breaksStream()) {
                close();
            }
        }
        if (closing) {
            in.skipBytes(in.readableBytes());
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (channel.isWritable()) {
            // Later, because this may be within send().
            channel.eventLoop().execute(() -> owner.writable(this));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail(cause);
    }

    /** The steps of a turn send one after the other, so the flush goes to the back of the queue while they do. */
    private void flushIfQuiet() {
        if (batched == waitedAt) {
            flush();
        } else {
            waitedAt = batched;
            channel.eventLoop().execute(flushIfQuiet);
        }
    }

    private void flush() {
        waitedAt = 0;
        if (batched == 0) {
            return;
        }
        // Of the exact size, so that the limit on unwritten bytes is a limit on memory too.
        ByteBuf bytes = channel.alloc().ioBuffer(batched).writeBytes(batch, 0, batched);
        batch = batch.length > 2 * BATCH ? new byte[0] : batch;
        batched = 0;
        channel.writeAndFlush(bytes, channel.voidPromise());
        if (channel.isActive() && channel.bytesBeforeWritable() > MAX_UNWRITTEN) {
            fail(new IOException("it has stopped reading"));
        }
    }
}
