package io.r2d.it;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.Arrays;

/** Passes datagrams between its callers and one server, and records them under the protocol's well-known port. */
final class UdpTap implements AutoCloseable {
    private final DatagramSocket socket = new DatagramSocket(0, Lab.LOOPBACK);

    /** Callers must take turns: a reply goes to the one that spoke last. */
    UdpTap(Capture capture, int serverPort, int recordedPort) throws IOException {
        InetSocketAddress server = new InetSocketAddress(Lab.LOOPBACK, serverPort);
        new Thread(() -> pass(capture, server, recordedPort), "udp-tap").start();
    }

    int port() {
        return socket.getLocalPort();
    }

    private void pass(Capture capture, InetSocketAddress server, int recordedPort) {
        InetSocketAddress caller = null;
        try {
            while (true) {
                DatagramPacket datagram = new DatagramPacket(new byte[8192], 8192);
                socket.receive(datagram);
                byte[] payload = Arrays.copyOf(datagram.getData(), datagram.getLength());
                if (datagram.getSocketAddress().equals(server)) {
                    capture.udp(recordedPort, caller.getPort(), payload);
                    datagram.setSocketAddress(caller);
                } else {
                    caller = (InetSocketAddress) datagram.getSocketAddress();
                    capture.udp(caller.getPort(), recordedPort, payload);
                    datagram.setSocketAddress(server);
                }
                socket.send(datagram);
            }
        } catch (IOException e) {
            close();
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
