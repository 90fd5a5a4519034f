package io.r2d.harness.internal;

import static io.r2d.harness.internal.Junction.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.MalformedPacketException;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Signatures;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** A scripted RADIUS party on one loopback port: a server, a NAS, or both. It ignores what lacks its secret. */
final class RadiusBox implements AutoCloseable {
    /** In plain form. */
    final List<Packet> requests = new CopyOnWriteArrayList<>();

    final List<byte[]> wires = new CopyOnWriteArrayList<>();
    final String secret;
    volatile boolean signs = true;

    /** Returns null for silence. */
    volatile UnaryOperator<Packet> script = RadiusBox::agree;

    private final Packing packing = new Packing(RadiusDictionary.builtIn());
    private final Map<Integer, CompletableFuture<byte[]>> waiting = new ConcurrentHashMap<>();
    private final DatagramSocket socket;
    private int identifier;

    RadiusBox(String address, String secret) throws IOException {
        this.secret = secret;
        socket = new DatagramSocket(0, InetAddress.getByName(address));
        Thread thread = new Thread(this::listen, "radius-box");
        thread.setDaemon(true);
        thread.start();
    }

    static Packet agree(Packet request) {
        return Packet.of(
                switch (request.code()) {
                    case ACCOUNTING_REQUEST -> Code.ACCOUNTING_RESPONSE;
                    case DISCONNECT_REQUEST -> Code.DISCONNECT_ACK;
                    case COA_REQUEST -> Code.COA_ACK;
                    default -> Code.ACCESS_ACCEPT;
                },
                List.of());
    }

    int port() {
        return socket.getLocalPort();
    }

    String asServer(String name, int priority) {
        String address = socket.getLocalAddress().getHostAddress() + ":" + port();
        return "{name: %s, auth: \"%s\", acct: \"%s\", secret: %s, priority: %d}"
                .formatted(name, address, address, secret, priority);
    }

    void replies(Code code, Attribute... attributes) {
        script = request -> Packet.of(code, List.of(attributes));
    }

    void staysSilent() {
        script = request -> null;
    }

    Packet last() {
        return requests.get(requests.size() - 1);
    }

    Packet awaited(Code code) {
        await().atMost(PATIENCE).until(() -> requests.stream().anyMatch(request -> request.code() == code));
        return requests.stream()
                .filter(request -> request.code() == code)
                .findFirst()
                .orElseThrow();
    }

    Packet ask(InetSocketAddress to, Code code, Attribute... attributes) throws Exception {
        return send(to, code, attributes).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    /** An Access-Request's authenticator is its identifier, sixteen times. */
    CompletableFuture<Packet> send(InetSocketAddress to, Code code, Attribute... attributes) throws IOException {
        int id = ++identifier;
        byte[] vector = new byte[16];
        Arrays.fill(vector, (byte) (code == Code.ACCESS_REQUEST ? id : 0));
        byte[] wire = encode(code, id, vector, List.of(attributes));
        CompletableFuture<byte[]> reply = new CompletableFuture<>();
        waiting.put(id, reply);
        socket.send(new DatagramPacket(wire, wire.length, to));
        byte[] sent = Arrays.copyOfRange(wire, 4, 20);
        return reply.thenApply(bytes -> {
            assertThat(Signatures.hasRightAuthenticator(bytes, sent, Secret.of(secret)))
                    .isTrue();
            return plain(decode(bytes), sent);
        });
    }

    @Override
    public void close() {
        socket.close();
    }

    private void listen() {
        try {
            while (!socket.isClosed()) {
                DatagramPacket datagram = new DatagramPacket(new byte[4096], 4096);
                socket.receive(datagram);
                byte[] wire = Arrays.copyOf(datagram.getData(), datagram.getLength());
                Packet packet = decode(wire);
                if (Set.of(1, 4, 12, 40, 43).contains(packet.code().number())) {
                    serve(wire, packet, datagram);
                } else {
                    waiting.get(packet.identifier()).complete(wire);
                }
            }
        } catch (IOException closed) {
            waiting.values().forEach(reply -> reply.completeExceptionally(closed));
        }
    }

    private void serve(byte[] wire, Packet packet, DatagramPacket from) throws IOException {
        byte[] vector = Signatures.vectorOf(packet);
        boolean genuine = packet.code().hasRandomAuthenticator()
                ? Signatures.checkMessageAuthenticator(wire, vector, Secret.of(secret)) == Signatures.Signed.VALID
                : Signatures.hasRightAuthenticator(wire, vector, Secret.of(secret));
        if (!genuine) {
            return;
        }
        Packet request = plain(packet, vector);
        UnaryOperator<Packet> now = script;
        wires.add(wire);
        requests.add(request);
        Packet reply = now.apply(request);
        if (reply != null) {
            List<Attribute> attributes = new ArrayList<>(reply.attributes());
            request.attributes().stream().filter(attribute -> attribute.is(33)).forEach(attributes::add);
            byte[] bytes = encode(reply.code(), packet.identifier(), packet.authenticator(), attributes);
            socket.send(new DatagramPacket(bytes, bytes.length, from.getSocketAddress()));
        }
    }

    private byte[] encode(Code code, int id, byte[] vector, List<Attribute> attributes) {
        List<Attribute> packed = new ArrayList<>(packing.pack(attributes, Secret.of(secret), vector));
        if (signs) {
            packed.add(0, Signatures.placeholder());
        }
        return Signatures.sign(new Packet(code, id, vector, packed), Secret.of(secret));
    }

    private Packet plain(Packet packet, byte[] vector) {
        List<Attribute> attributes = packing.unpack(packet.attributes(), Secret.of(secret), vector);
        attributes.removeIf(attribute -> attribute.is(80));
        return packet.withAttributes(attributes);
    }

    private static Packet decode(byte[] wire) {
        try {
            return PacketCodec.decode(wire);
        } catch (MalformedPacketException e) {
            throw new IllegalStateException(e);
        }
    }
}
