package io.r2d.gateway.internal.trace;

import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Transactions as the records of a pcap file. Only the RADIUS party's address is real; the rest are from RFC 5737. */
public final class Pcap {
    private static final int MAGIC = 0xa1b2c3d4;
    private static final int LINKTYPE_RAW = 101;
    private static final int MAX_FRAME = 0xffff;
    private static final int MAX_SEGMENT = 32 << 10;
    private static final int DIAMETER_PORT = 3868;
    private static final int CLIENT_PORT = 49_152;
    private static final byte[] GATEWAY = NetUtil.createByteArrayFromIpAddressString("203.0.113.1");
    private static final byte[] GATEWAY6 = NetUtil.createByteArrayFromIpAddressString("2001:db8::1");
    private static final Set<Code> REQUESTS =
            EnumSet.of(Code.ACCESS_REQUEST, Code.ACCOUNTING_REQUEST, Code.COA_REQUEST, Code.DISCONNECT_REQUEST);

    private final Mask mask;
    private final Map<String, Connection> connections = new HashMap<>();
    private long requests;

    /** The two ends of a peer's TCP connection. */
    private record Connection(Frames.End gateway, Frames.End peer) {}

    Pcap(RadiusDictionary dictionary, AvpDictionary names) {
        this.mask = new Mask(dictionary, names);
    }

    /** What a file starts with. */
    public static byte[] header() {
        return ByteBuffer.allocate(24)
                .putInt(MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(MAX_FRAME)
                .putInt(LINKTYPE_RAW)
                .array();
    }

    /** Only a transaction's start and end are timed: the first half of its messages get the one, the rest the other. */
    byte[] records(Transaction transaction, Instant began) {
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        List<Step> steps = transaction.steps();
        int identifier = 0;
        for (int i = 0; i < steps.size(); i++) {
            Instant time = began.plusNanos(2 * i < steps.size() ? 0 : transaction.nanos());
            if (steps.get(i) instanceof Step.Radius radius) {
                identifier = REQUESTS.contains(radius.packet().code())
                        ? radius.packet().identifier()
                        : identifier;
                write(records, time, datagram(radius, identifier));
            } else {
                segments((Step.Diameter) steps.get(i)).forEach(frame -> write(records, time, frame));
            }
        }
        return records.toByteArray();
    }

    private byte[] datagram(Step.Radius step, int identifier) {
        Code code = step.packet().code();
        int port = switch (code) {
            case ACCESS_REQUEST, ACCESS_ACCEPT, ACCESS_REJECT, ACCESS_CHALLENGE, STATUS_SERVER -> 1812;
            case ACCOUNTING_REQUEST, ACCOUNTING_RESPONSE -> 1813;
            default -> 3799;
        };
        // A real authenticator lets anyone guess at the secret. A serial number keeps requests apart just as well.
        byte[] authenticator = ByteBuffer.allocate(Packet.AUTHENTICATOR_LENGTH)
                .putLong(++requests)
                .array();
        byte[] wire = PacketCodec.encode(new Packet(code, identifier, authenticator, mask.attributes(step.packet())));
        boolean serving = REQUESTS.contains(code) != step.sent();
        byte[] address = step.address().getAddress().getAddress();
        Frames.End party = new Frames.End(address, serving ? step.address().getPort() : port);
        Frames.End gateway =
                new Frames.End(address.length == GATEWAY.length ? GATEWAY : GATEWAY6, serving ? port : CLIENT_PORT);
        return step.sent() ? Frames.udp(gateway, party, wire) : Frames.udp(party, gateway, wire);
    }

    private List<byte[]> segments(Step.Diameter step) {
        Message message = step.message();
        // A request is noted before its connection gives it a Hop-by-Hop Identifier, by which answers are matched.
        byte[] wire = MessageCodec.encode(new Message(
                message.flags(),
                message.commandCode(),
                message.application(),
                message.endToEnd(),
                message.endToEnd(),
                mask.avps(message.avps(), 0)));
        int number = connections.size();
        Connection ends = connections.computeIfAbsent(
                step.party(),
                peer -> new Connection(
                        new Frames.End(GATEWAY, CLIENT_PORT + number),
                        new Frames.End(new byte[] {(byte) 198, 51, 100, (byte) (1 + number % 254)}, DIAMETER_PORT)));
        List<byte[]> frames = new ArrayList<>();
        for (int at = 0; at < wire.length; at += MAX_SEGMENT) {
            byte[] part = Arrays.copyOfRange(wire, at, Math.min(wire.length, at + MAX_SEGMENT));
            frames.add(
                    step.sent()
                            ? Frames.tcp(ends.gateway(), ends.peer(), part)
                            : Frames.tcp(ends.peer(), ends.gateway(), part));
        }
        return frames;
    }

    private static void write(ByteArrayOutputStream records, Instant time, byte[] frame) {
        records.writeBytes(ByteBuffer.allocate(16 + frame.length)
                .putInt((int) time.getEpochSecond())
                .putInt(time.get(ChronoField.MICRO_OF_SECOND))
                .putInt(frame.length)
                .putInt(frame.length)
                .put(frame)
                .array());
    }
}
