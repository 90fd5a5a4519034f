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

    /** TLS 1.2 or 1.3, with a certificate from both ends. */
    static SslHandler handler(SSLContext tls, boolean outgoing) {
        SSLEngine engine = tls.createSSLEngine();
        engine.setUseClientMode(outgoing);
        engine.setNeedClientAuth(true);
        engine.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        return new SslHandler(engine);
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        if (in.getByte(in.readerIndex()) == HANDSHAKE) {
            context.pipeline().replace(this, null, handler(tls, false));
        } else {
            context.pipeline().remove(this);
        }
    }
}
