package io.r2d.gateway.internal.loop;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Event loops of the kind that the adapters expect: epoll where there is one, and NIO elsewhere. */
public final class Loops {
    private Loops() {}

    public static EventLoopGroup start(String name, int threads) {
        IoHandlerFactory io = Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
        return new MultiThreadIoEventLoopGroup(threads, new DefaultThreadFactory(name), io);
    }

    /** Starts work on a loop, at once if the caller is on it, and has its result delivered on {@code home}. */
    public static <T> void call(EventLoop loop, Consumer<Consumer<T>> work, Executor home, Consumer<T> done) {
        Consumer<T> atHome = fromLoop(loop, home, done);
        if (loop.inEventLoop()) {
            work.accept(atHome);
        } else {
            loop.execute(() -> work.accept(atHome));
        }
    }

    /** To be called on the loop. Gives the result to {@code done} on {@code home}, at once if that is the same. */
    public static <T> Consumer<T> fromLoop(EventLoop loop, Executor home, Consumer<T> done) {
        return home.equals(loop) ? done : result -> home.execute(() -> done.accept(result));
    }

    public static void stop(EventLoopGroup loops) {
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
