package io.r2d.diameter.internal.transport;

import static io.r2d.diameter.internal.peer.Messages.NASREQ;
import static io.r2d.diameter.internal.peer.Messages.PEER;
import static io.r2d.diameter.internal.peer.Messages.US;
import static io.r2d.diameter.internal.peer.Messages.answer;
import static io.r2d.diameter.internal.peer.Messages.cer;
import static io.r2d.diameter.internal.peer.Messages.dpr;
import static io.r2d.diameter.internal.peer.Messages.dwr;
import static io.r2d.diameter.internal.peer.Messages.inSession;
import static io.r2d.diameter.internal.peer.Messages.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetric;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.NodeHandler.Refused;
import io.r2d.diameter.internal.peer.Outcome;
import io.r2d.diameter.internal.peer.PeerSettings;
import io.r2d.diameter.internal.peer.PeerStatus;
import io.r2d.diameter.internal.peer.PeerStatus.Phase;
import io.r2d.diameter.internal.peer.RecordingHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DiameterNodeTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final String OTHER = "b.example.net";

    private final EventLoopGroup loops = new MultiThreadIoEventLoopGroup(2, NioIoHandler.newFactory());
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final Node us = start(US);

    private record Node(DiameterNode node, RecordingHandler handler, EventLoop loop) {
        InetSocketAddress listen(InetAddress address) throws IOException {
            return node.listen(new InetSocketAddress(address, 0), Optional::empty);
        }

        PeerStatus status() {
            return node.statuses().get(0);
        }

        void awaitPhase(Phase phase) {
            await().until(() -> status().phase() == phase);
        }

        /** Sends so many AARs of about this size in one turn of the loop. */
        Queue<Outcome> ask(String host, int count, int size) {
            Queue<Outcome> outcomes = new ConcurrentLinkedQueue<>();
            Message request = inSession(265, "s", KnownAvp.CLASS.of(new byte[size]));
            long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
            loop.submit(() -> IntStream.range(0, count)
                            .forEach(i -> node.peers().find(host).send(request, deadline, outcomes::add)))
                    .syncUninterruptibly();
            return outcomes;
        }
    }

    @AfterEach
    void noBufferIsLeft() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
        loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
        assertThat(memoryInUse()).isZero();
    }

    @Test
    void severalMessagesInOneWriteAreAllAnsweredInOrder() throws Exception {
        SocketPeer peer = connect(listen());
        peer.write(cer(PEER, NASREQ), dwr(), inSession(274, "s"), dpr(0));

        assertThat(List.of(peer.read(), peer.read(), peer.read(), peer.read()))
                .extracting(answer -> answer.name() + result(answer))
                .containsExactly("CEA2001", "DWA2001", "ASA2001", "DPA2001");
        assertThat(peer.isAtEnd()).isTrue();
    }

    @Test
    void aMessageMayComeByteByByte() throws Exception {
        InetSocketAddress address = listen();
        SocketPeer slow = connect(address);
        SocketPeer other = introduce(address, OTHER);
        for (byte one : MessageCodec.encode(cer(PEER, NASREQ))) {
            slow.write(new byte[] {one});
            // A round trip through the same loop keeps the bytes in separate reads.
            other.write(dwr());
            other.read();
        }

        assertThat(result(slow.read())).isEqualTo(2001);
    }

    @Test
    void halfAMessageIsHeldUntilItsConnectionCloses() throws Exception {
        SocketPeer peer = connect(listen());
        peer.write(Arrays.copyOf(MessageCodec.encode(cer(PEER, NASREQ)), 30));

        await().until(() -> memoryInUse() > 0);
        peer.close();
        await().until(() -> memoryInUse() == 0 && us.handler.refusals.contains(Refused.CONNECTION));
    }

    @ParameterizedTest
    @CsvSource({"0, 2, 5011", "3, 21, 5015", "1, 127, 5015"})
    void garbageIsAnsweredAndThenClosesOnlyItsConnection(int at, byte damage, int result) throws Exception {
        InetSocketAddress address = listen();
        SocketPeer bad = introduce(address, PEER);
        SocketPeer good = introduce(address, OTHER);
        byte[] frame = MessageCodec.encode(dwr());
        frame[at] = damage;
        bad.write(frame);

        assertThat(result(bad.read())).isEqualTo(result);
        assertThat(bad.isAtEnd()).isTrue();
        good.write(dwr());
        assertThat(result(good.read())).isEqualTo(2001);
    }

    @Test
    void anUnlistedPeerReadsItsRefusalBeforeTheClose() throws Exception {
        SocketPeer peer = connect(listen());
        peer.write(cer("unlisted.example.net", NASREQ));

        assertThat(result(peer.read())).isEqualTo(3010);
        assertThat(peer.isAtEnd()).isTrue();
    }

    @Test
    void aBurstWaitsForAPeerThatHasStoppedReading() throws Exception {
        SocketPeer peer = introduce(listen(), PEER);
        // 40 MB: more than the kernel's buffers and the link's limit together.
        Queue<Outcome> outcomes = us.ask(PEER, 1000, 40_000);
        assertThat(us.loop.submit(() -> us.node.peers().find(PEER).isStalled()).get())
                .isTrue();
        assertThat(memoryInUse()).isLessThan(1 << 20);

        for (int i = 0; i < 1000; i++) {
            peer.write(answer(peer.read(), 2001));
        }
        await().until(() -> outcomes.size() == 1000);
        assertThat(outcomes).hasOnlyElementsOfType(Outcome.Answered.class);
    }

    @Test
    void aPeerThatAsksWithoutReadingIsCutOff() throws Exception {
        SocketPeer peer = introduce(listen(), PEER);
        Message echoed = inSession(274, "s".repeat(100_000));

        assertThatIOException().isThrownBy(() -> {
            for (int i = 0; i < 1000; i++) {
                peer.write(echoed);
            }
        });
        await().until(() -> us.status().problem().equals("it has stopped reading"));
    }

    @Test
    void aLostConnectionReturnsItsRequestsAndIsMadeAgain() throws Exception {
        ServerSocket server = keep(new ServerSocket(0, 5, LOOPBACK));
        us.node.configure(List.of(settings(PEER, server.getLocalSocketAddress())));
        SocketPeer first = greet(server);
        us.awaitPhase(Phase.OPEN);
        Queue<Outcome> outcomes = us.ask(PEER, 1, 0);
        first.read();
        first.close();

        SocketPeer second = greet(server);
        for (int i = 0; i < 3; i++) {
            second.write(answer(second.read(), 2001));
        }
        us.awaitPhase(Phase.OPEN);
        assertThat(outcomes).containsExactly(new Outcome.Returned(true));
    }

    @Test
    void aRefusedConnectionSaysSo() throws Exception {
        Socket notListening = keep(new Socket());
        notListening.bind(new InetSocketAddress(LOOPBACK, 0));
        us.node.configure(List.of(settings(PEER, notListening.getLocalSocketAddress())));

        await().until(() -> !us.status().problem().isEmpty());
        assertThat(us.status().problem()).contains("cannot connect to", ":" + notListening.getLocalPort(), "refused");
    }

    @Test
    void anAddressInUseSaysSo() throws Exception {
        InetSocketAddress taken = listen();

        assertThatIOException()
                .isThrownBy(() -> us.node.listen(taken, Optional::empty))
                .withMessageContaining("in use");
    }

    @RepeatedTest(5)
    void twoNodesThatDialEachOtherEndUpTalking() throws Exception {
        Node them = start(PEER);
        PeerSettings toThem = settings(PEER, them.listen(LOOPBACK));
        PeerSettings toUs = settings(US, us.listen(LOOPBACK));
        them.loop.execute(() -> them.node.peers().adopt(List.of(toUs)));
        us.node.configure(List.of(toThem));

        await().until(() -> them.handler.events.contains("up") && us.handler.events.contains("up"));
        assertTalking(them);
    }

    @Test
    void ipv6WorksInBothRoles() throws Exception {
        InetAddress six = InetAddress.getByName("::1");
        assumeTrue(NetworkInterface.getByInetAddress(six) != null, "no IPv6 loopback");
        Node them = start(PEER);
        them.node.configure(List.of(settings(US, null), settings(OTHER, null)));
        InetSocketAddress address = them.listen(six);
        us.node.configure(List.of(settings(PEER, address)));
        assertTalking(them);

        SocketPeer peer = connect(address);
        peer.write(cer(OTHER, NASREQ));
        assertThat(peer.read().first(KnownAvp.HOST_IP_ADDRESS).value())
                .asHexString()
                .isEqualTo("0002" + "00".repeat(15) + "01");
    }

    @Test
    void closingSendsADprAndEndsOnTheDpa() throws Exception {
        SocketPeer peer = introduce(listen(), PEER);
        CompletableFuture<Void> closed = CompletableFuture.runAsync(us.node::close);
        Message dpr = peer.read();
        peer.write(answer(dpr, 2001));
        closed.get();

        assertThat(dpr.name()).isEqualTo("DPR");
        assertThat(peer.isAtEnd()).isTrue();
        assertThat(us.node.statuses()).isEmpty();
    }

    @Test
    void closingReturnsRequestsThatGetNoAnswer() throws Exception {
        SocketPeer peer = introduce(listen(), PEER);
        Queue<Outcome> outcomes = us.ask(PEER, 1, 0);
        us.node.close();

        assertThat(outcomes).containsExactly(new Outcome.Returned(true));
        assertThat(List.of(peer.read().name(), peer.read().name())).containsExactly("AAR", "DPR");
        assertThat(peer.isAtEnd()).isTrue();
    }

    @Test
    void aPeerThatGoesStillTakesWhatWasRoutedToItJustBefore() throws Exception {
        SocketPeer peer = introduce(listen(), PEER);
        long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
        Runnable send = () -> us.node.peers().find(PEER).send(inSession(265, "s"), deadline, outcome -> {});
        us.node.configure(List.of(settings(OTHER, null)), () -> us.loop.execute(send));

        Message request = peer.read();
        assertThat(request.name()).isEqualTo("AAR");
        peer.write(answer(request, 2001, request.first(KnownAvp.SESSION_ID)));
        assertThat(peer.read().name()).isEqualTo("DPR");
    }

    private void assertTalking(Node them) {
        await().ignoreExceptions()
                .until(() -> us.status().phase() == Phase.OPEN && them.status().phase() == Phase.OPEN);
        List<Queue<Outcome>> both = List.of(us.ask(PEER, 20, 0), them.ask(US, 20, 0));
        await().untilAsserted(() -> assertThat(both)
                .allSatisfy(
                        outcomes -> assertThat(outcomes).hasSize(20).hasOnlyElementsOfType(Outcome.Answered.class)));
    }

    private Node start(String host) {
        LocalNode local = new LocalNode(new Identity(host, "example.org"), List.of(1), List.of(), Instant.now());
        RecordingHandler handler = new RecordingHandler(local);
        EventLoop loop = loops.next();
        return new Node(keep(new DiameterNode(local, handler, loop)), handler, loop);
    }

    private InetSocketAddress listen() throws IOException {
        us.node.configure(List.of(settings(PEER, null), settings(OTHER, null)));
        return us.listen(LOOPBACK);
    }

    private SocketPeer connect(InetSocketAddress address) throws IOException {
        Socket socket = keep(new Socket());
        socket.setReceiveBufferSize(128 << 10);
        socket.connect(address);
        return new SocketPeer(socket);
    }

    private SocketPeer introduce(InetSocketAddress address, String host) throws IOException {
        SocketPeer peer = connect(address);
        peer.write(cer(host, NASREQ));
        assertThat(result(peer.read())).isEqualTo(2001);
        return peer;
    }

    private SocketPeer greet(ServerSocket server) throws IOException {
        SocketPeer peer = keep(new SocketPeer(server.accept()));
        peer.write(answer(peer.read(), 2001, NASREQ));
        return peer;
    }

    private <T extends AutoCloseable> T keep(T resource) {
        opened.push(resource);
        return resource;
    }

    private static PeerSettings settings(String host, SocketAddress address) {
        InetSocketAddress connect = address instanceof InetSocketAddress at
                ? InetSocketAddress.createUnresolved(at.getAddress().getHostAddress(), at.getPort())
                : null;
        return new PeerSettings(host, connect, null, Duration.ofSeconds(30), Duration.ofSeconds(30));
    }

    /** The pom turns pooling off, so this is the size of the buffers that nobody has released. */
    private static long memoryInUse() {
        ByteBufAllocatorMetric metric = ((UnpooledByteBufAllocator) ByteBufAllocator.DEFAULT).metric();
        return metric.usedDirectMemory() + metric.usedHeapMemory();
    }
}
