package io.r2d.gateway.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.r2d.gateway.internal.observe.Cause;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection to the admin port: one request, then its answer, then the end. */
final class Visit extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(Visit.class);
    private static final Duration TO_ASK = Duration.ofSeconds(10);
    private static final Duration TO_ANSWER = Duration.ofSeconds(60);
    private static final Duration FEED_TICK = Duration.ofMillis(25);
    private static final int LINES_PER_TICK = 128;
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
            + "img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final Channel channel;
    private final List<Endpoint> endpoints;
    private final Guard guard;
    private final Executor workers;
    private Future<?> timer;
    private boolean asked;

    Visit(Channel channel, List<Endpoint> endpoints, Guard guard, Executor workers) {
        this.channel = channel;
        this.endpoints = endpoints;
        this.guard = guard;
        this.workers = workers;
        this.timer = closeAfter(TO_ASK);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        if (asked) {
            return;
        }
        asked = true;
        setTimer(closeAfter(TO_ANSWER));
        HttpHeaders headers = request.headers();
        try {
            QueryStringDecoder uri = parse(request);
            Endpoint endpoint = find(request.method(), uri.path());
            guard.check(endpoint.access(), headers);
            Executor executor = endpoint.access() == Endpoint.Access.PROBE ? Runnable::run : workers;
            executor.execute(() -> {
                Response response = serve(endpoint, new Query(uri.parameters()));
                channel.eventLoop().execute(() -> send(response, headers));
            });
        } catch (Refusal refusal) {
            send(refusal.response(), headers);
        } catch (RejectedExecutionException e) {
            send(
                    new Refusal(HttpResponseStatus.SERVICE_UNAVAILABLE, "too many admin requests are waiting")
                            .response(),
                    headers);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        timer.cancel(false);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }

    private static QueryStringDecoder parse(FullHttpRequest request) throws Refusal {
        if (request.decoderResult().isFailure()) {
            throw Query.bad("the request is not HTTP, or too long");
        }
        try {
            QueryStringDecoder uri = new QueryStringDecoder(request.uri());
            // Decoding is lazy.
            uri.path();
            uri.parameters();
            return uri;
        } catch (IllegalArgumentException e) {
            throw Query.bad("the URL has a faulty % escape");
        }
    }

    private Endpoint find(HttpMethod method, String path) throws Refusal {
        Refusal refusal = new Refusal(HttpResponseStatus.NOT_FOUND, "no such route");
        for (Endpoint endpoint : endpoints) {
            if (endpoint.path().equals(path)) {
                if (endpoint.method().equals(method.equals(HttpMethod.HEAD) ? HttpMethod.GET : method)) {
                    return endpoint;
                }
                refusal = new Refusal(HttpResponseStatus.METHOD_NOT_ALLOWED, "this route takes " + endpoint.method());
            }
        }
        throw refusal;
    }

    private static Response serve(Endpoint endpoint, Query query) {
        try {
            return endpoint.handler().handle(query);
        } catch (Refusal refusal) {
            return refusal.response();
        } catch (RuntimeException e) {
            LOG.error("Failed to serve {}", endpoint.path(), e);
            return new Refusal(HttpResponseStatus.INTERNAL_SERVER_ERROR, Cause.INTERNAL_ERROR.advice()).response();
        }
    }

    private void send(Response response, HttpHeaders asking) {
        if (response instanceof Response.Whole whole) {
            FullHttpResponse message = new DefaultFullHttpResponse(
                    HttpVersion.HTTP_1_1,
                    whole.status(),
                    Unpooled.wrappedBuffer(whole.body().getBytes(UTF_8)));
            describe(message, whole.type())
                    .setInt(HttpHeaderNames.CONTENT_LENGTH, message.content().readableBytes());
            channel.writeAndFlush(message).addListener(ChannelFutureListener.CLOSE);
        } else if (response instanceof Response.Feed feed) {
            HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
            describe(head, "application/x-ndjson");
            channel.writeAndFlush(head);
            setTimer(channel.eventLoop()
                    .scheduleWithFixedDelay(() -> pour(feed, asking), 0, FEED_TICK.toMillis(), TimeUnit.MILLISECONDS));
            channel.closeFuture().addListener(closed -> {
                timer.cancel(false);
                feed.end().run();
            });
        }
    }

    /** Takes nothing from the feed while the caller is not reading, so nothing piles up here. */
    private void pour(Response.Feed feed, HttpHeaders asking) {
        try {
            // A reload may have changed the token.
            guard.check(Endpoint.Access.READ, asking);
            for (int i = 0; i < LINES_PER_TICK && channel.isWritable(); i++) {
                Object data = feed.next().get();
                if (data == null) {
                    break;
                }
                channel.writeAndFlush(new DefaultHttpContent(
                        Unpooled.wrappedBuffer(Response.line(data).getBytes(UTF_8))));
            }
        } catch (Refusal refusal) {
            channel.close();
        } catch (RuntimeException e) {
            LOG.error("Failed to feed a listener", e);
            channel.close();
        }
    }

    private static HttpHeaders describe(HttpResponse response, String type) {
        if (response.status().equals(HttpResponseStatus.UNAUTHORIZED)) {
            response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
        }
        return response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, type + "; charset=utf-8")
                .set(HttpHeaderNames.CONNECTION, "close")
                .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
                .set("x-content-type-options", "nosniff");
    }

    private Future<?> closeAfter(Duration patience) {
        return channel.eventLoop().schedule(() -> channel.close(), patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void setTimer(Future<?> next) {
        timer.cancel(false);
        timer = next;
    }
}
