package io.r2d.radius.internal.transport;

import static io.r2d.radius.internal.packet.Wire.ZEROS;
import static io.r2d.radius.internal.packet.Wire.filler;
import static io.r2d.radius.internal.packet.Wire.hex;
import static io.r2d.radius.internal.packet.Wire.packet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.EventExecutor;
import io.r2d.radius.internal.server.Port;
import io.r2d.radius.internal.server.Receiver;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real sockets on loopback, with a receiver that echoes. The build runs this twice: with epoll, and with NIO. */
class UdpListenerTest implements Receiver {
    private static final int LOOPS = 3;
    private static final byte[] HELLO = hex("010203");

    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(
            LOOPS, Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    private final List<AutoCloseable> opened = new ArrayList<>();
    private final List<Arrival> arrivals = new CopyOnWriteArrayList<>();
    private volatile boolean known = true;

    private record Arrival(InetSocketAddress sender, Port port, boolean onLoop) {}

    @Override
    public boolean knows(InetAddress address) {
        return known;
    }

    @Override
    public boolean receive(byte[] wire, InetSocketAddress sender, Port port) {
        if (wire.length == 1) {
            throw new IllegalStateException("a receiver that fails");
        }
        arrivals.add(new Arrival(sender, port, ((EventExecutor) port.loop()).inEventLoop()));
        if (wire.length > 0) {
            port.send(wire, sender);
        }
        return true;
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable each : opened) {
            each.close();
        }
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, 127.0.0.1", "0.0.0.0, 127.0.0.1", "::1, ::1", "::, ::1", "::, 127.0.0.1"})
    void datagramsOfEverySizeAreServedWhole(String listen, String ask) throws Exception {
        InetSocketAddress server = at(ask, listen(listen, 0));
        DatagramSocket nas = nas(ask);
        for (int size : new int[] {20, 2048, 2049, 4096}) {
            byte[] wire = packet(1, 0, ZEROS, filler(25, size - 20));
            send(nas, server, wire);
            assertThat(answer(nas, server)).isEqualTo(wire);
        }
        assertThat(arrivals).hasSize(4).allSatisfy(arrival -> {
            assertThat(arrival.sender()).isEqualTo(nas.getLocalSocketAddress());
            assertThat(arrival.port().service()).isEqualTo(Port.Service.AUTH);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "0.0.0.0"})
    void paddingBeyond4096BytesIsCutOff(String listen) throws Exception {
        InetSocketAddress server = at("127.0.0.1", listen(listen, 0));
        DatagramSocket nas = nas("127.0.0.1");
        send(nas, server, Arrays.copyOf(HELLO, 5000));
        assertThat(answer(nas, server)).isEqualTo(Arrays.copyOf(HELLO, 4096));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::"})
    void aWildcardListenerAnswersFromTheAddressThatWasAsked(String wildcard) throws Exception {
        assumeTrue(Epoll.isAvailable(), "only epoll reports the address that was asked");
        UdpListener listener = listen(wildcard, 0);
        DatagramSocket nas = nas("127.0.0.1");
        for (String asked : List.of("127.0.0.2", "127.0.0.2", "127.0.0.3", "127.0.0.1")) {
            byte[] wire = Arrays.copyOf(HELLO, 4096);
            send(nas, at(asked, listener), wire);
            assertThat(answer(nas, at(asked, listener))).isEqualTo(wire);
        }
        assertThat(arrivals).hasSize(4).allMatch(Arrival::onLoop);
    }

    @Test
    void anUnknownSenderOpensNoSocket() throws Exception {
        assumeTrue(Epoll.isAvailable(), "only epoll opens sockets on demand");
        known = false;
        UdpListener listener = listen("0.0.0.0", 0);
        DatagramSocket nas = nas("127.0.0.1");
        send(nas, at("127.0.0.2", listener), HELLO);
        assertThat(answer(nas, at("127.0.0.1", listener))).isEqualTo(HELLO);
    }

    @Test
    void aBurstIsAnsweredInFullEvenAfterAnEmptyDatagramAndAFailure() throws Exception {
        InetSocketAddress server = at("127.0.0.1", listen("127.0.0.1", 0));
        DatagramSocket nas = nas("127.0.0.1");
        send(nas, server, new byte[0]);
        send(nas, server, new byte[1]);
        for (int i = 0; i < 80; i++) {
            send(nas, server, packet(1, i, ZEROS, filler(25, 2 + i)));
        }
        for (int i = 0; i < 80; i++) {
            assertThat(answer(nas, server)).isEqualTo(packet(1, i, ZEROS, filler(25, 2 + i)));
        }
    }

    @Test
    void sendersAreSpreadOverTheLoopsAndEachStaysOnOne() throws Exception {
        InetSocketAddress server = at("127.0.0.1", listen("127.0.0.1", 0));
        // The chance that the kernel's hash misses a loop is 3 * (2/3)^80, below 1e-13.
        for (int i = 0; i < 80; i++) {
            DatagramSocket nas = nas("127.0.0.1");
            for (int twice = 0; twice < 2; twice++) {
                send(nas, server, HELLO);
                answer(nas, server);
            }
        }
        assertThat(arrivals).allMatch(Arrival::onLoop);
        assertThat(Set.copyOf(arrivals)).hasSize(80);
        assertThat(arrivals.stream().map(arrival -> arrival.port().loop()).distinct())
                .hasSize(Epoll.isAvailable() ? LOOPS : 1);
    }

    @Test
    void aReplyFromALaterTurnOfTheLoopIsFlushed() throws Exception {
        InetSocketAddress server = at("127.0.0.1", listen("127.0.0.1", 0));
        DatagramSocket nas = nas("127.0.0.1");
        send(nas, server, HELLO);
        answer(nas, server);
        Arrival arrival = arrivals.get(0);
        arrival.port().loop().execute(() -> arrival.port().send(hex("0405"), arrival.sender()));
        assertThat(answer(nas, server)).isEqualTo(hex("0405"));
    }

    @Test
    void aReplyWrittenJustBeforeClosingStillLeaves() throws Exception {
        UdpListener listener = listen("127.0.0.1", 0);
        DatagramSocket nas = nas("127.0.0.1");
        send(nas, listener.address(), HELLO);
        answer(nas, listener.address());
        Arrival arrival = arrivals.get(0);
        Semaphore held = new Semaphore(0);
        arrival.port().loop().execute(() -> {
            held.acquireUninterruptibly();
            arrival.port().send(hex("0405"), arrival.sender());
        });
        Thread closer = new Thread(listener::close);
        closer.start();
        try {
            await().until(() ->
                    Set.of(Thread.State.WAITING, Thread.State.TIMED_WAITING).contains(closer.getState()));
        } finally {
            held.release();
        }
        assertThat(answer(nas, listener.address())).isEqualTo(hex("0405"));
        closer.join();
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, 127.0.0.1", "0.0.0.0, 0.0.0.0", "0.0.0.0, 127.0.0.1", "127.0.0.1, 0.0.0.0"})
    void aPortIsNeverSharedWithAnotherListener(String first, String second) throws Exception {
        int port = listen(first, 0).address().getPort();
        assertThatExceptionOfType(BindException.class).isThrownBy(() -> listen(second, port));
    }

    @Test
    void anIpv4WildcardAndAnIpv6AddressMayHaveTheSamePort() throws Exception {
        UdpListener ipv4 = listen("0.0.0.0", 0);
        int port = ipv4.address().getPort();
        listen("::1", port);
        ipv4.close();
        InetSocketAddress server = at("127.0.0.1", listen("0.0.0.0", port));
        DatagramSocket nas = nas("127.0.0.1");
        send(nas, server, HELLO);
        assertThat(answer(nas, server)).isEqualTo(HELLO);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "0.0.0.0"})
    void closingFreesThePortAtOnce(String address) throws Exception {
        UdpListener listener = listen(address, 0);
        int port = listener.address().getPort();
        for (int i = 0; i < 20; i++) {
            listener.close();
            listener = listen(address, port);
        }
        DatagramSocket nas = nas("127.0.0.1");
        send(nas, at("127.0.0.1", listener), HELLO);
        assertThat(answer(nas, at("127.0.0.1", listener))).isEqualTo(HELLO);
    }

    private UdpListener listen(String address, int port) throws IOException {
        assumeTrue(
                !address.contains(":") || NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null,
                "no IPv6");
        UdpListener listener = new UdpListener(new InetSocketAddress(address, port), Port.Service.AUTH, group, this);
        opened.add(listener);
        return listener;
    }

    private DatagramSocket nas(String address) throws IOException {
        DatagramSocket socket = new DatagramSocket(new InetSocketAddress(address, 0));
        opened.add(socket);
        socket.setSoTimeout(10_000);
        return socket;
    }

    private static InetSocketAddress at(String address, UdpListener listener) {
        return new InetSocketAddress(address, listener.address().getPort());
    }

    private static void send(DatagramSocket nas, InetSocketAddress to, byte[] wire) throws IOException {
        nas.send(new DatagramPacket(wire, wire.length, to));
    }

    private static byte[] answer(DatagramSocket nas, InetSocketAddress from) throws IOException {
        DatagramPacket datagram = new DatagramPacket(new byte[8192], 8192);
        nas.receive(datagram);
        assertThat(datagram.getSocketAddress()).isEqualTo(from);
        return Arrays.copyOf(datagram.getData(), datagram.getLength());
    }
}
