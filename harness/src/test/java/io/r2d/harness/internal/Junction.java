package io.r2d.harness.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.peer.PeerStatus;
import io.r2d.gateway.internal.Station;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Drop;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A gateway with a RADIUS NAS, two RADIUS servers and a Diameter peer around it, over loopback. */
final class Junction implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    final List<Transaction> finished = new CopyOnWriteArrayList<>();
    final List<Drop> drops = new CopyOnWriteArrayList<>();
    final RadiusBox nas = new RadiusBox("127.0.0.1", "of-the-nas");
    final RadiusBox first = new RadiusBox("127.0.0.1", "of-the-first");
    final RadiusBox second = new RadiusBox("127.0.0.2", "of-the-second");
    String coa = "port: " + nas.port();
    String servers = first.asServer("first", 1) + ", " + second.asServer("second", 2);
    String routes;
    String timeout = "20s";
    Station gateway;
    DiameterBox peer;
    private final Path file;

    Junction(Path folder, String routes) throws Exception {
        this.file = folder.resolve("r2d.yaml");
        this.routes = routes;
        start();
    }

    static Avp avp(int code, String text) {
        return new Avp(0, code, true, text.getBytes(UTF_8));
    }

    static Avp avp(int code, long number) {
        return new Avp(0, code, true, number(0, number).value());
    }

    static Attribute text(int type, String text) {
        return Attribute.of(type, text);
    }

    static Attribute number(int type, long number) {
        return Attribute.of(type, number);
    }

    void reload() throws Exception {
        write();
        gateway.reload();
    }

    void restart() throws Exception {
        stop();
        start();
    }

    Packet logIn(Attribute... attributes) throws Exception {
        return nas.ask(gateway.authAddress(), Code.ACCESS_REQUEST, attributes);
    }

    Packet account(Attribute... attributes) throws Exception {
        return nas.ask(gateway.acctAddress(), Code.ACCOUNTING_REQUEST, attributes);
    }

    void awaitCause(Cause cause) {
        await().atMost(PATIENCE).until(() -> finished.stream().anyMatch(one -> one.cause() == cause));
    }

    @Override
    public void close() {
        stop();
        List.of(nas, first, second).forEach(RadiusBox::close);
    }

    private void start() throws Exception {
        gateway = Station.start(ConfigReader.read(write()), List.of(new Observer() {
            @Override
            public void finished(Transaction transaction) {
                finished.add(transaction);
            }

            @Override
            public void dropped(Drop drop) {
                drops.add(drop);
            }
        }));
        peer = new DiameterBox(DiameterBox.HOST, gateway.diameterAddress());
        await().atMost(PATIENCE)
                .until(() -> gateway.peers().stream().anyMatch(one -> one.phase() == PeerStatus.Phase.OPEN));
    }

    private void stop() {
        gateway.close();
        peer.close();
    }

    private Path write() throws IOException {
        return Files.writeString(file, """
                identity: {host: gw.example.org, realm: example.org}
                admin: {listen: "127.0.0.1:0"}
                limits: {threads: 2}
                radius:
                  auth: "127.0.0.1:0"
                  acct: "127.0.0.1:0"
                  coa: "127.0.0.1:0"
                  clients: [{name: nas, address: 127.0.0.1, secret: of-the-nas, coa: {%s}}]
                  servers: [%s]
                diameter: {listen: "127.0.0.1:0", timeout: %s, peers: [{host: peer.example.net}, {host: other.example.net}]}
                routes: [%s]
                """.formatted(coa, servers, timeout, routes));
    }
}
