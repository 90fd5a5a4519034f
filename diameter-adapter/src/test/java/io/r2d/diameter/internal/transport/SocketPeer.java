package io.r2d.diameter.internal.transport;

import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;

/** The other end of a connection, on a blocking socket. */
record SocketPeer(Socket socket) implements AutoCloseable {
    SocketPeer {
        try {
            socket.setSoTimeout(20_000);
            socket.setTcpNoDelay(true);
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
    }

    void write(Message... messages) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (Message message : messages) {
            all.write(MessageCodec.encode(message));
        }
        write(all.toByteArray());
    }

    void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    Message read() throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        int first = in.readInt();
        byte[] frame = ByteBuffer.allocate(first & 0xffffff).putInt(first).array();
        in.readFully(frame, 4, frame.length - 4);
        return MessageCodec.decode(frame).message();
    }

    boolean isAtEnd() throws IOException {
        return socket.getInputStream().read() < 0;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
