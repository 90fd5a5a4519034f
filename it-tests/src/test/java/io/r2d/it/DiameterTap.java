package io.r2d.it;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Passes Diameter messages between its latest caller and one server over TCP, and records them under port 3868. */
final class DiameterTap implements AutoCloseable {
    static final int RECORDED_PORT = 3868;

    private final ServerSocket listener = new ServerSocket(0, 8, Lab.LOOPBACK);
    private final List<byte[]> fromCaller = new CopyOnWriteArrayList<>();
    private final Capture capture;
    private volatile Socket caller;

    DiameterTap(Capture capture, int serverPort) throws IOException {
        this.capture = capture;
        new Thread(() -> accept(serverPort), "diameter-tap").start();
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Sends the caller a request as if the server had, and waits for the answer with its hop-by-hop identifier. */
    byte[] ask(byte[] request) throws IOException {
        capture.tcp(RECORDED_PORT, caller.getPort(), request);
        write(caller, request);
        Supplier<Optional<byte[]>> answer = () -> fromCaller.stream()
                .filter(message -> !DiameterBytes.isRequest(message) && Arrays.equals(message, 12, 16, request, 12, 16))
                .findFirst();
        Program.waitUntil("an answer passes the tap", () -> answer.get().isPresent());
        return answer.get().orElseThrow();
    }

    /** Waits until the caller has sent a request with this command code. */
    void waitForRequest(int command) {
        Program.waitUntil(
                "request " + command + " passes the tap",
                () -> fromCaller.stream()
                        .anyMatch(message ->
                                DiameterBytes.isRequest(message) && DiameterBytes.command(message) == command));
    }

    private void accept(int serverPort) {
        try (listener) {
            while (true) {
                Socket near = listener.accept();
                Socket far = new Socket(Lab.LOOPBACK, serverPort);
                caller = near;
                int port = near.getPort();
                pass(near, far, message -> {
                    capture.tcp(port, RECORDED_PORT, message);
                    fromCaller.add(message);
                });
                pass(far, near, message -> capture.tcp(RECORDED_PORT, port, message));
            }
        } catch (IOException e) {
            System.out.println("the tap takes no more connections: " + e);
        }
    }

    private static void pass(Socket from, Socket to, Consumer<byte[]> recorder) {
        Runnable pump = () -> {
            try (from;
                    to) {
                while (true) {
                    byte[] message = DiameterBytes.read(from.getInputStream());
                    recorder.accept(message);
                    write(to, message);
                }
            } catch (IOException e) {
                System.out.println("a tapped connection ended: " + e);
            }
        };
        new Thread(pump, "diameter-tap-pump").start();
    }

    private static void write(Socket socket, byte[] message) throws IOException {
        synchronized (socket) {
            socket.setTcpNoDelay(true);
            socket.getOutputStream().write(message);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        if (caller != null) {
            caller.close();
        }
    }
}
