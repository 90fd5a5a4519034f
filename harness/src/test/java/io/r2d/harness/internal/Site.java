package io.r2d.harness.internal;

import static org.awaitility.Awaitility.await;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.Station;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.MalformedPacketException;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.packet.Secret;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A gateway between a NAS and scripted home servers, over loopback. */
final class Site implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final String SECRET = "testing123";

    final List<Transaction> finished = new CopyOnWriteArrayList<>();
    Station gateway;
    Attribute user = Attribute.of(Types.USER_NAME, "alice@example.net");
    private final Path file;
    private final List<Server> servers = new ArrayList<>();
    private final DatagramSocket nas;
    private int identifier;

    /** Accepts everything until it is told otherwise. */
    static final class Server {
        final List<Message> requests = new CopyOnWriteArrayList<>();
        final HomeServer home;
        final Cable cable;
        volatile HomeServer.Service service;

        private Server(String name) throws IOException {
            answers(Result.SUCCESS);
            home = new HomeServer(new Identity(name + ".example.net", "example.net"), 0, (request, answerer) -> {
                HomeServer.Service now = service;
                requests.add(request);
                now.serve(request, answerer);
            });
            cable = new Cable(home.address());
        }

        void answers(Result result, Avp... avps) {
            service = (request, answerer) -> answerer.answer(result, List.of(avps));
        }

        void staysSilent() {
            service = (request, answerer) -> {};
        }

        void awaitRequests(int count) {
            await().atMost(PATIENCE).until(() -> requests.size() >= count);
        }

        String peer(String more) {
            return "{host: %s, connect: \"127.0.0.1:%d\", %s}"
                    .formatted(home.identity().host(), cable.port(), more);
        }
    }

    Site(Path folder) throws IOException {
        file = folder.resolve("r2d.yaml");
        nas = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        nas.setSoTimeout((int) PATIENCE.toMillis());
    }

    Server server(String name) throws IOException {
        Server server = new Server(name);
        servers.add(server);
        return server;
    }

    /** Lists the servers so far as peers, in order of priority. */
    String peers() {
        return IntStream.range(0, servers.size())
                .mapToObj(i -> servers.get(i).peer("priority: " + (i + 1)))
                .collect(Collectors.joining(", ", "peers: [", "]"));
    }

    Path write(String diameter, String more) throws IOException {
        return Files.writeString(
                file, """
                identity: {host: gw.example.org, realm: example.org}
                admin: {listen: "127.0.0.1:0"}
                limits: {threads: 2}
                radius: {auth: "127.0.0.1:0", acct: "127.0.0.1:0", clients: [{name: nas, address: 127.0.0.1, secret: %s}]}
                diameter: {%s%s}
                %s
                """.formatted(SECRET, diameter.contains("timeout") ? "" : "timeout: 20s, ", diameter, more));
    }

    /** Returns when every server so far is open. */
    void start(String diameter, String more) throws IOException, ConfigurationException {
        start(Files.readString(write(diameter, more)));
    }

    void start(String text) throws IOException, ConfigurationException {
        Set<String> open = ConcurrentHashMap.newKeySet();
        gateway = Station.start(ConfigReader.read(Files.writeString(file, text)), List.of(new Observer() {
            @Override
            public void finished(Transaction transaction) {
                finished.add(transaction);
            }

            @Override
            public void peerUp(String host) {
                open.add(host);
            }
        }));
        await().atMost(PATIENCE).until(() -> open.size() == servers.size());
    }

    void start() throws IOException, ConfigurationException {
        start(peers(), "");
    }

    void send(Code code, Attribute... more) throws IOException {
        List<Attribute> attributes = new ArrayList<>(List.of(user));
        attributes.addAll(List.of(more));
        byte[] vector = new byte[Packet.AUTHENTICATOR_LENGTH];
        byte[] wire = Signatures.sign(new Packet(code, identifier++, vector, attributes), Secret.of(SECRET));
        nas.send(new DatagramPacket(
                wire, wire.length, code == Code.ACCESS_REQUEST ? gateway.authAddress() : gateway.acctAddress()));
    }

    Packet receive() throws IOException, MalformedPacketException {
        byte[] wire = new byte[Packet.MAX_LENGTH];
        nas.receive(new DatagramPacket(wire, wire.length));
        return PacketCodec.decode(wire);
    }

    Packet logIn(Attribute... more) throws IOException, MalformedPacketException {
        send(Code.ACCESS_REQUEST, more);
        return receive();
    }

    Packet stop(Packet accept) throws IOException, MalformedPacketException {
        send(
                Code.ACCOUNTING_REQUEST,
                Attribute.of(Types.ACCT_STATUS_TYPE, 2),
                Attribute.of(Types.CLASS, accept.first(Types.CLASS)));
        return receive();
    }

    Transaction transaction(int index) {
        await().atMost(PATIENCE).until(() -> finished.size() > index);
        return finished.get(index);
    }

    @Override
    public void close() throws IOException {
        for (Server server : servers) {
            server.cable.cut();
        }
        if (gateway != null) {
            gateway.close();
        }
        for (Server server : servers) {
            server.cable.close();
            server.home.close();
        }
        nas.close();
    }
}
