package io.r2d.harness.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.harness.internal.HomeServer.Answerer;
import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.MalformedPacketException;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Serves DERs by handing their EAP to a RADIUS server, such as hostapd, one request at a time. */
public final class EapRelay implements HomeServer.Service, AutoCloseable {
    private static final int MAX_WAITING = 256;
    private static final int TIMEOUT_MILLIS = 3000;

    private final ExecutorService worker =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING));
    private final Packing packing = new Packing(RadiusDictionary.builtIn());
    private final SecureRandom random = new SecureRandom();
    private final DatagramSocket socket = new DatagramSocket();
    private final Secret secret;
    private int identifier;

    public EapRelay(InetSocketAddress server, String secret) throws IOException {
        this.secret = Secret.of(secret);
        socket.connect(server);
        socket.setSoTimeout(TIMEOUT_MILLIS);
    }

    @Override
    public void serve(Message request, Answerer answerer) {
        try {
            worker.execute(() -> {
                try {
                    answer(exchange(request), answerer);
                } catch (IOException | MalformedPacketException e) {
                    answerer.answer(Result.UNABLE_TO_DELIVER, List.of());
                }
            });
        } catch (RejectedExecutionException e) {
            answerer.answer(Result.TOO_BUSY, List.of());
        }
    }

    @Override
    public void close() {
        worker.shutdownNow();
        socket.close();
    }

    private Packet exchange(Message request) throws IOException, MalformedPacketException {
        List<Attribute> attributes = new ArrayList<>(List.of(Signatures.placeholder()));
        for (Avp avp : request.avps()) {
            if (avp.is(KnownAvp.USER_NAME) || avp.is(KnownAvp.STATE)) {
                attributes.add(Attribute.of(avp.code(), avp.value()));
            } else if (avp.is(KnownAvp.EAP_PAYLOAD)) {
                attributes.addAll(Attribute.split(Types.EAP_MESSAGE, avp.value()));
            }
        }
        byte[] vector = new byte[Packet.AUTHENTICATOR_LENGTH];
        random.nextBytes(vector);
        byte[] wire = Signatures.sign(new Packet(Code.ACCESS_REQUEST, identifier++ & 0xff, vector, attributes), secret);
        socket.send(new DatagramPacket(wire, wire.length));
        byte[] received = new byte[Packet.MAX_LENGTH];
        socket.receive(new DatagramPacket(received, received.length));
        Packet reply = PacketCodec.decode(received);
        if (!Signatures.hasRightAuthenticator(received, vector, secret)) {
            throw new IOException("the reply is not to this request");
        }
        return reply.withAttributes(packing.unpack(reply.attributes(), secret, vector));
    }

    private static void answer(Packet reply, Answerer answerer) {
        List<Avp> avps = new ArrayList<>();
        if (reply.has(Types.EAP_MESSAGE)) {
            avps.add(KnownAvp.EAP_PAYLOAD.of(reply.joined(Types.EAP_MESSAGE)));
        }
        if (reply.has(Types.STATE)) {
            avps.add(KnownAvp.STATE.of(reply.joined(Types.STATE)));
        }
        ByteArrayOutputStream key = new ByteArrayOutputStream();
        for (int half : new int[] {Types.MS_MPPE_RECV_KEY, Types.MS_MPPE_SEND_KEY}) {
            reply.attributes().stream()
                    .filter(attribute -> attribute.vendor() == Types.MICROSOFT && attribute.type() == half)
                    .forEach(attribute -> key.writeBytes(attribute.value()));
        }
        if (key.size() > 0) {
            avps.add(KnownAvp.EAP_MASTER_SESSION_KEY.of(key.toByteArray()));
        }
        Result result = switch (reply.code()) {
            case ACCESS_ACCEPT -> Result.SUCCESS;
            case ACCESS_CHALLENGE -> Result.MULTI_ROUND_AUTH;
            default -> Result.AUTHENTICATION_REJECTED;
        };
        answerer.answer(result, avps);
    }
}
