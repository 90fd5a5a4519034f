package io.r2d.radius.internal.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The replies that a UDP socket is given during one turn of its event loop. They leave in one system call. Those of one
 * length for one recipient also pass through the kernel as one, which cuts them apart at the end (Linux's UDP_SEGMENT).
 */
final class Outbox {
    /** The most that every kernel takes. */
    static final int MAX_SEGMENTS = 64;

    /** A segment cannot be fragmented, and all of them together must fit in one IP packet. */
    static final int MAX_SEGMENT = 1000;

    /** So many runs wait at most, which keeps the search for one short. */
    static final int MAX_RUNS = 32;

    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);

    private final Channel channel;
    private final List<Run> runs = new ArrayList<>();
    private final Runnable flush = this::flush;
    private boolean segmenting;
    private boolean flushDue;

    private record Run(InetSocketAddress to, int length, List<byte[]> replies) {}

    Outbox(Channel channel, boolean segmenting) {
        this.channel = channel;
        this.segmenting = segmenting;
    }

    /** The system property is for a network driver that takes segments and then mishandles them. */
    static boolean isSegmentingOffered() {
        return Epoll.isAvailable()
                && EpollDatagramChannel.isSegmentedDatagramPacketSupported()
                && !Boolean.getBoolean("r2d.noUdpSegments");
    }

    void add(byte[] reply, InetSocketAddress to) {
        // With the send queue full, the reply is lost as if on the network: the NAS asks again and the cache answers.
        if (!channel.isWritable()) {
            return;
        }
        if (segmenting && reply.length <= MAX_SEGMENT) {
            runOf(to, reply.length).replies().add(reply);
        } else {
            writeAlone(reply, to);
        }
        if (!flushDue) {
            flushDue = true;
            channel.eventLoop().execute(flush);
        }
    }

    private Run runOf(InetSocketAddress to, int length) {
        for (int i = runs.size() - 1; i >= 0; i--) {
            Run run = runs.get(i);
            if (run.length() == length && run.to().equals(to) && run.replies().size() < MAX_SEGMENTS) {
                return run;
            }
        }
        if (runs.size() == MAX_RUNS) {
            writeRuns();
        }
        Run run = new Run(to, length, new ArrayList<>());
        runs.add(run);
        return run;
    }

    void flush() {
        flushDue = false;
        writeRuns();
        channel.flush();
    }

    private void writeRuns() {
        for (Run run : runs) {
            if (run.replies().size() == 1) {
                writeAlone(run.replies().get(0), run.to());
            } else {
                writeTogether(run);
            }
        }
        runs.clear();
    }

    private ChannelFuture writeAlone(byte[] reply, InetSocketAddress to) {
        return channel.write(
                new DatagramPacket(channel.alloc().ioBuffer(reply.length).writeBytes(reply), to));
    }

    private void writeTogether(Run run) {
        ByteBuf bytes = channel.alloc().ioBuffer(run.length() * run.replies().size());
        run.replies().forEach(bytes::writeBytes);
        channel.write(new SegmentedDatagramPacket(bytes, run.length(), run.to()))
                .addListener(written -> {
                    if (!written.isSuccess() && channel.isOpen()) {
                        channel.eventLoop().execute(() -> sendApart(run, written.cause()));
                    }
                });
    }

    /** If they get through like this, the fault was the segments': IPsec, a small MTU, or a device without checksums. */
    private void sendApart(Run run, Throwable refusal) {
        for (byte[] reply : run.replies()) {
            writeAlone(reply, run.to()).addListener(written -> {
                if (written.isSuccess() && segmenting) {
                    segmenting = false;
                    LOG.info("Replies from {} now leave one by one: {}", channel.localAddress(), refusal.getMessage());
                }
            });
        }
        channel.flush();
    }
}
