package io.r2d.radius.internal.transport;

import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.filler;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.packet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.r2d.radius.internal.server.Discard;
import io.r2d.radius.internal.server.Port;
import io.r2d.radius.internal.server.StreamReceiver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real sockets on loopback, with a receiver that echoes. The build runs this twice: with epoll, and with NIO. */
class StreamListenerTest implements StreamReceiver {
    private static final Duration LONG = Duration.ofMinutes(5);
    private static final Duration SHORT = Duration.ofMillis(1);
    private static final byte[] HELLO = packet(1, 0, ZEROS, "");
    private static final int FORGED = 2;
    private static final int FAULT = 3;
    private static final int FLOOD = 4;

    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(
            2, Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    private final List<AutoCloseable> opened = new ArrayList<>();
    private final List<Discard> refusals = new CopyOnWriteArrayList<>();
    private volatile StreamLimits limits = new StreamLimits(10, 10, LONG, LONG);
    private volatile boolean known = true;
    private StreamListener listener;

    @Override
    public boolean knows(InetAddress address) {
        return known;
    }

    @Override
    public boolean admits(InetSocketAddress sender, Port port) {
        return known;
    }

    @Override
    public void refused(Discard reason, InetSocketAddress sender, String detail) {
        refusals.add(reason);
    }

    @Override
    public boolean receive(byte[] wire, InetSocketAddress sender, Port port) {
        switch (wire[0]) {
            case FORGED -> {
                return false;
            }
            case FAULT -> throw new IllegalStateException("a receiver that fails");
            // 64 MiB, which is more than the kernel's buffers hold.
            case FLOOD -> IntStream.range(0, 16_384).forEach(i -> port.send(new byte[4096], sender));
            default -> port.send(wire, sender);
        }
        return true;
    }

    @BeforeEach
    void listenInClear() throws IOException {
        listen(null);
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable each : opened) {
            each.close();
        }
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 21, 5000})
    void packetsAreFoundHoweverTheStreamIsCut(int piece) throws IOException {
        byte[] stream = hex(hex(HELLO) + hex(packet(1, 1, ZEROS, filler(25, 4076))) + hex(HELLO));
        Socket nas = connect("127.0.0.1");
        for (int at = 0; at < stream.length; at += piece) {
            nas.getOutputStream().write(stream, at, Math.min(piece, stream.length - at));
        }
        assertThat(nas.getInputStream().readNBytes(stream.length)).isEqualTo(stream);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0000", "0013", "1001", "ffff"})
    void anImpossibleLengthClosesAfterTheEarlierReplies(String length) throws IOException {
        Socket nas = connect("127.0.0.1");
        nas.getOutputStream().write(hex(hex(HELLO) + "0100" + length + hex(HELLO)));
        assertThat(nas.getInputStream().readAllBytes()).isEqualTo(HELLO);
        assertThat(refusals).containsExactly(Discard.BAD_LENGTH);
    }

    @Test
    void nothingIsServedAfterAForgedPacket() throws IOException {
        Socket nas = connect("127.0.0.1");
        nas.getOutputStream().write(hex(hex(packet(FORGED, 0, ZEROS, "")) + hex(HELLO)));
        assertThat(nas.getInputStream().readAllBytes()).isEmpty();
    }

    @Test
    void aFaultInTheReceiverCostsOnePacket() throws IOException {
        Socket nas = connect("127.0.0.1");
        nas.getOutputStream().write(packet(FAULT, 0, ZEROS, ""));
        assertServed(nas);
    }

    @Test
    void aPacketThatIsCutShortIsCounted() throws IOException {
        try (Socket nas = connect("127.0.0.1")) {
            nas.getOutputStream().write(HELLO, 0, 19);
        }
        await().untilAsserted(() -> assertThat(refusals).containsExactly(Discard.BAD_LENGTH));
    }

    @Test
    void aClientThatIsTakenAwayLosesItsSilentConnectionAndGetsNoOther() throws IOException {
        Socket nas = assertServed(connect("127.0.0.1"));
        known = false;
        assertThat(nas.getInputStream().read()).isEqualTo(-1);
        assertClosed(connect("127.0.0.1"), Discard.UNKNOWN_CLIENT);
    }

    @Test
    void oneAddressCannotTakeEveryPlace() throws IOException {
        limits = new StreamLimits(2, 1, LONG, LONG);
        assertServed(connect("127.0.0.1"));
        assertClosed(connect("127.0.0.1"), Discard.TOO_MANY_CONNECTIONS_FROM_ADDRESS);
        assertServed(connect("127.0.0.2"));
    }

    @Test
    void aFullListenerHasRoomAgainWhenAConnectionEnds() throws IOException {
        limits = new StreamLimits(1, 1, LONG, LONG);
        Socket first = assertServed(connect("127.0.0.1"));
        assertClosed(connect("127.0.0.2"), Discard.TOO_MANY_CONNECTIONS);
        first.close();
        await().ignoreExceptions().untilAsserted(() -> assertServed(connect("127.0.0.1")));
    }

    @Test
    void anIdleConnectionIsClosed() throws IOException {
        Socket nas = assertServed(connect("127.0.0.1"));
        limits = new StreamLimits(10, 10, LONG, SHORT);
        assertClosed(nas, Discard.IDLE_CONNECTION);
    }

    @Test
    void aClientThatDoesNotReadIsClosed() throws IOException {
        connect("127.0.0.1").getOutputStream().write(packet(FLOOD, 0, ZEROS, ""));
        await().untilAsserted(() -> assertThat(refusals).containsExactly(Discard.NOT_READING));
    }

    @Test
    void aHandshakeThatNeverComesIsGivenUp() throws Exception {
        SSLContext context = SSLContext.getDefault();
        limits = new StreamLimits(10, 10, SHORT, LONG);
        listen(() -> Optional.of(context));
        connect("127.0.0.1").getInputStream().readAllBytes();
        await().untilAsserted(() -> assertThat(refusals).containsExactly(Discard.TLS_FAILED));
    }

    @Test
    void aTlsListenerWithoutCertificatesDoesNotTurnPlain() throws IOException {
        listen(Optional::empty);
        assertClosed(connect("127.0.0.1"), Discard.TLS_FAILED);
    }

    @Test
    void closingTheListenerClosesItsConnections() throws IOException {
        Socket nas = assertServed(connect("127.0.0.1"));
        listener.close();
        assertThat(nas.getInputStream().read()).isEqualTo(-1);
    }

    private void listen(Supplier<Optional<SSLContext>> tls) throws IOException {
        listener = new StreamListener(new InetSocketAddress("127.0.0.1", 0), tls, () -> limits, group, this);
        opened.add(listener);
    }

    private Socket connect(String from) throws IOException {
        Socket nas = new Socket("127.0.0.1", listener.address().getPort(), InetAddress.getByName(from), 0);
        opened.add(nas);
        nas.setTcpNoDelay(true);
        nas.setSoTimeout(30_000);
        return nas;
    }

    private static Socket assertServed(Socket nas) throws IOException {
        nas.getOutputStream().write(HELLO);
        assertThat(nas.getInputStream().readNBytes(HELLO.length)).isEqualTo(HELLO);
        return nas;
    }

    private void assertClosed(Socket nas, Discard reason) throws IOException {
        assertThat(nas.getInputStream().read()).isEqualTo(-1);
        assertThat(refusals).containsExactly(reason);
    }
}
