package io.r2d.radius.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Against the kernel, on loopback. */
class OutboxTest {
    /** Linux refuses segments from a socket that sends no checksums, as it does on a device that cannot make them. */
    private static final IntegerUnixChannelOption NO_CHECK = new IntegerUnixChannelOption("SO_NO_CHECK", 1, 11);

    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    private final List<DatagramSocket> sockets = new ArrayList<>();
    private final AtomicInteger together = new AtomicInteger();
    private Channel channel;
    private Outbox outbox;

    @BeforeAll
    static void needsSegments() {
        assumeTrue(Outbox.isSegmentingOffered(), "only epoll sends segments");
    }

    @BeforeEach
    void open() throws InterruptedException {
        channel = new Bootstrap()
                .group(group)
                .channel(EpollDatagramChannel.class)
                .handler(new ChannelOutboundHandlerAdapter() {
                    @Override
                    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
                        together.addAndGet(message instanceof SegmentedDatagramPacket ? 1 : 0);
                        context.write(message, promise);
                    }
                })
                .bind("127.0.0.1", 0)
                .sync()
                .channel();
        outbox = new Outbox(channel, true);
    }

    @AfterEach
    void close() throws InterruptedException {
        sockets.forEach(DatagramSocket::close);
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    }

    @Test
    void eachNasGetsItsOwnRepliesOfEachLengthAsSeparateDatagrams() throws Exception {
        DatagramSocket one = nas();
        DatagramSocket two = nas();
        List<byte[]> forOne =
                IntStream.range(0, 9).mapToObj(i -> reply(20 + i % 3, i)).toList();
        List<byte[]> forTwo = List.of(reply(20, 100), reply(38, 101), reply(20, 102));

        inOneTurn(() -> {
            for (int i = 0; i < forOne.size(); i++) {
                outbox.add(forOne.get(i), addressOf(one));
                if (i < forTwo.size()) {
                    outbox.add(forTwo.get(i), addressOf(two));
                }
            }
        });

        assertThat(received(one, 9)).containsExactlyInAnyOrderElementsOf(forOne);
        assertThat(received(two, 3)).containsExactlyInAnyOrderElementsOf(forTwo);
        assertThat(together).hasValue(4);
    }

    @Test
    void aRunOfTheLongestSegmentsEndsAtWhatTheKernelTakes() throws Exception {
        assertDelivered(Outbox.MAX_SEGMENTS + 2, Outbox.MAX_SEGMENT);
        assertDelivered(2, 20);

        assertThat(together).hasValue(3);
    }

    @Test
    void repliesThatMayNeedFragmentingLeaveAlone() throws Exception {
        assertDelivered(3, Outbox.MAX_SEGMENT + 1);

        assertThat(together).hasValue(0);
    }

    @Test
    void moreRunsThanMayWaitAllLeave() throws Exception {
        DatagramSocket nas = nas();
        List<byte[]> replies = IntStream.range(0, 2 * Outbox.MAX_RUNS + 2)
                .mapToObj(i -> reply(20 + i / 2, i))
                .toList();

        inOneTurn(() -> replies.forEach(reply -> outbox.add(reply, addressOf(nas))));

        assertThat(received(nas, replies.size())).containsExactlyInAnyOrderElementsOf(replies);
    }

    @Test
    void whenTheKernelRefusesSegmentsNoReplyIsLostAndItIsNotAskedAgain() throws Exception {
        channel.config().setOption(NO_CHECK, 1);

        assertDelivered(5, 20);
        assertDelivered(5, 20);

        assertThat(together).hasValue(1);
    }

    @Test
    void aRecipientThatCannotBeReachedDoesNotEndSegmenting() throws Exception {
        InetSocketAddress nowhere = new InetSocketAddress("127.0.0.1", 0);
        inOneTurn(() -> {
            outbox.add(reply(20, 1), nowhere);
            outbox.add(reply(20, 2), nowhere);
        });

        assertDelivered(5, 20);
        assertDelivered(5, 20);

        assertThat(together).hasValue(3);
    }

    private void assertDelivered(int count, int length) throws Exception {
        DatagramSocket nas = nas();
        List<byte[]> replies =
                IntStream.range(0, count).mapToObj(i -> reply(length, i)).toList();
        inOneTurn(() -> replies.forEach(reply -> outbox.add(reply, addressOf(nas))));
        assertThat(received(nas, count)).containsExactlyInAnyOrderElementsOf(replies);
    }

    private void inOneTurn(Runnable adding) throws InterruptedException {
        channel.eventLoop().submit(adding).sync();
    }

    private DatagramSocket nas() throws IOException {
        DatagramSocket socket = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
        socket.setSoTimeout(30_000);
        sockets.add(socket);
        return socket;
    }

    private static InetSocketAddress addressOf(DatagramSocket socket) {
        return (InetSocketAddress) socket.getLocalSocketAddress();
    }

    private static List<byte[]> received(DatagramSocket socket, int count) throws IOException {
        List<byte[]> datagrams = new ArrayList<>();
        while (datagrams.size() < count) {
            DatagramPacket datagram = new DatagramPacket(new byte[8192], 8192);
            socket.receive(datagram);
            datagrams.add(Arrays.copyOf(datagram.getData(), datagram.getLength()));
        }
        return datagrams;
    }

    private static byte[] reply(int length, int filler) {
        byte[] reply = new byte[length];
        Arrays.fill(reply, (byte) filler);
        return reply;
    }
}
