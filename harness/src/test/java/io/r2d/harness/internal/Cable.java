package io.r2d.harness.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** One TCP connection to a server, which a test can freeze or cut with no word of Diameter. */
final class Cable implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final Socket far;
    private volatile Socket near;
    private volatile boolean frozen;

    Cable(InetSocketAddress server) throws IOException {
        far = new Socket(server.getAddress(), server.getPort());
        inBackground(() -> {
            near = listener.accept();
            inBackground(() -> copy(far, near));
            return copy(near, far);
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    void freeze() {
        frozen = true;
    }

    @Override
    public void close() throws IOException {
        cut();
        listener.close();
    }

    /** The port stays taken, so that the gateway's next attempts reach no one else. */
    void cut() throws IOException {
        far.close();
        if (near != null) {
            near.close();
        }
    }

    private Void copy(Socket from, Socket to) throws IOException {
        byte[] buffer = new byte[4096];
        for (int n = from.getInputStream().read(buffer);
                n > 0;
                n = from.getInputStream().read(buffer)) {
            if (!frozen) {
                to.getOutputStream().write(buffer, 0, n);
            }
        }
        cut();
        return null;
    }

    /** The task ends with an exception when its socket is closed. */
    private static void inBackground(Callable<Void> task) {
        new Thread(new FutureTask<>(task), "cable").start();
    }
}
