package io.r2d.it;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the taps saw, as a pcap file of raw IPv4 packets. Making the headers up here needs no capture privilege. */
final class Capture {
    private static final int LINKTYPE_RAW = 101;
    private static final int TCP = 6;
    private static final int UDP = 17;

    private final ByteArrayOutputStream records = new ByteArrayOutputStream();
    private final Map<List<Integer>, Integer> bytesSent = new HashMap<>();

    synchronized void udp(int from, int to, byte[] payload) {
        ByteBuffer datagram = ByteBuffer.allocate(8 + payload.length);
        datagram.putShort((short) from)
                .putShort((short) to)
                .putShort((short) datagram.capacity())
                .putShort((short) 0);
        ip(UDP, datagram.put(payload).array());
    }

    synchronized void tcp(int from, int to, byte[] payload) {
        int sequence = bytesSent.merge(List.of(from, to), payload.length, Integer::sum) - payload.length;
        ByteBuffer segment = ByteBuffer.allocate(20 + payload.length);
        segment.putShort((short) from).putShort((short) to);
        segment.putInt(1 + sequence).putInt(1 + bytesSent.getOrDefault(List.of(to, from), 0));
        // Five words of header, PSH and ACK, the largest window, no checksum.
        segment.putShort((short) 0x5018).putShort((short) 0xffff).putInt(0);
        ip(TCP, segment.put(payload).array());
    }

    synchronized Path save(Lab lab) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(24 + records.size());
        file.putInt(0xa1b2c3d4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(0xffff)
                .putInt(LINKTYPE_RAW);
        return Files.write(
                Files.createTempFile(lab.folder(), "tap-", ".pcap"),
                file.put(records.toByteArray()).array());
    }

    private void ip(int protocol, byte[] payload) {
        int length = 20 + payload.length;
        Instant now = Instant.now();
        ByteBuffer record = ByteBuffer.allocate(16 + length);
        record.putInt((int) now.getEpochSecond())
                .putInt(now.getNano() / 1000)
                .putInt(length)
                .putInt(length);
        record.putShort((short) 0x4500)
                .putShort((short) length)
                .putInt(0)
                .put((byte) 64)
                .put((byte) protocol);
        record.putShort((short) 0).put(Lab.LOOPBACK.getAddress()).put(Lab.LOOPBACK.getAddress());
        records.writeBytes(record.put(payload).array());
    }
}
