package io.r2d.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Diameter messages laid out by hand from RFC 6733 sections 3 and 4, so that a test can also make wrong ones. */
final class DiameterBytes {
    static final int REQUEST = 0x80;
    static final int PROXIABLE_REQUEST = 0xc0;
    static final int M = 0x40;

    private static final int HEADER = 20;
    private static final int RESULT_CODE = 268;
    private static final AtomicInteger IDENTIFIERS = new AtomicInteger();

    private DiameterBytes() {}

    static byte[] message(int flags, int command, int application, List<byte[]> avps) {
        int length = HEADER + avps.stream().mapToInt(avp -> avp.length).sum();
        int identifier = IDENTIFIERS.incrementAndGet();
        ByteBuffer message =
                ByteBuffer.allocate(length).putInt(1 << 24 | length).putInt(flags << 24 | command);
        message.putInt(application).putInt(identifier).putInt(identifier);
        avps.forEach(message::put);
        return message.array();
    }

    static byte[] avp(int code, int flags, byte[] data) {
        int length = 8 + data.length;
        return ByteBuffer.allocate(padded(length))
                .putInt(code)
                .putInt(flags << 24 | length)
                .put(data)
                .array();
    }

    static byte[] avp(int code, String text) {
        return avp(code, M, text.getBytes(UTF_8));
    }

    static byte[] avp(int code, int number) {
        return avp(code, M, ByteBuffer.allocate(4).putInt(number).array());
    }

    static byte[] read(InputStream stream) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        int first = in.readInt();
        byte[] message = ByteBuffer.allocate(first & 0xffffff).putInt(first).array();
        in.readFully(message, 4, message.length - 4);
        return message;
    }

    static boolean isRequest(byte[] message) {
        return (message[4] & REQUEST) != 0;
    }

    static int command(byte[] message) {
        return ByteBuffer.wrap(message).getInt(4) & 0xffffff;
    }

    static int resultCode(byte[] answer) {
        ByteBuffer bytes = ByteBuffer.wrap(answer);
        for (int at = HEADER; at < answer.length; at += padded(bytes.getInt(at + 4) & 0xffffff)) {
            if (bytes.getInt(at) == RESULT_CODE) {
                return bytes.getInt(at + 8);
            }
        }
        throw new AssertionError("no Result-Code in " + HexFormat.of().formatHex(answer));
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }
}
