package io.r2d.diameter.internal.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;

/** Lets one port take plain and TLS connections: Diameter starts with byte 1, a TLS handshake with 22. */
final class TlsDetector extends ByteToMessageDecoder {
    private static final byte HANDSHAKE = 22;

    private final SSLContext tls;

    TlsDetector(SSLContext tls) {
        this.tls = tls;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        if (in.getByte(in.readerIndex()) == HANDSHAKE) {
            SSLEngine engine = tls.createSSLEngine();
            engine.setUseClientMode(false);
            engine.setNeedClientAuth(true);
            context.pipeline().replace(this, null, new SslHandler(engine));
        } else {
            context.pipeline().remove(this);
        }
    }
}
