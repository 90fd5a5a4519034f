package io.r2d.harness.internal;

import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.Station;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Story;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** The real gateway between a home server and a NAS, on free loopback ports, telling what passes through it. */
public final class Demo implements AutoCloseable {
    private static final String SECRET = "testing123";
    private static final String ALICE = "alice@example.net";
    private static final String ALICE_PASSWORD = "wonderland";
    private static final String BOB = "bob@example.net";
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int MAX_UNTOLD = 1024;
    private static final int USER_REQUEST = 1;
    private static final String CONFIGURATION = """
            identity: {host: gw.example.org, realm: example.org}
            admin: {listen: "127.0.0.1:0"}
            radius:
              auth: 127.0.0.1:0
              acct: 127.0.0.1:0
              clients:
                - {name: nas, address: 127.0.0.1, secret: "${SECRET}"}
            diameter:
              peers:
                - {host: aaa.example.net, connect: "${HOME}"}
            """;

    private final BlockingQueue<Transaction> untold = new ArrayBlockingQueue<>(MAX_UNTOLD);
    private final PrintWriter out;
    private final HomeServer home;
    private final Station gateway;
    private final Story story;

    public Demo(PrintWriter out) throws IOException, ConfigurationException {
        this.out = out;
        List<Avp> grants = List.of(KnownAvp.SESSION_TIMEOUT.of(3600), KnownAvp.CLASS.of("gold"));
        home = new HomeServer(
                new Identity("aaa.example.net", "example.net"),
                0,
                new Subscribers(List.of(
                        new Subscriber(ALICE, ALICE_PASSWORD, "", grants),
                        new Subscriber(BOB, "builder", "246810", grants))));
        Observer listener = new Observer() {
            @Override
            public void finished(Transaction transaction) {
                untold.offer(transaction);
            }
        };
        Map<String, String> values = Map.of("SECRET", SECRET, "HOME", NetUtil.toSocketAddressString(home.address()));
        try {
            gateway = Station.start(ConfigReader.read(Path.of("demo.yaml"), CONFIGURATION, values), List.of(listener));
        } catch (IOException | ConfigurationException e) {
            home.close();
            throw e;
        }
        story = new Story(gateway.config().radius().dictionary());
    }

    /** Fails if anything comes out other than it should. */
    public void play() throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!gateway.isReady() && System.nanoTime() - deadline < 0) {
            Thread.sleep(10);
        }
        try (LegacyNas nas = new LegacyNas("nas1.example.org", gateway.authAddress(), gateway.acctAddress(), SECRET)) {
            scene("A wrong password is rejected");
            expect(Code.ACCESS_REJECT, nas.logIn(ALICE, "looking-glass"));
            scene("Bob is challenged for a one-time code; State carries the Diameter session");
            expect(Code.ACCESS_CHALLENGE, nas.logIn(BOB, "builder"));
            expect(Code.ACCESS_ACCEPT, nas.logIn(BOB, "246810"));
            scene("Alice logs in with PAP; the last Class names her Diameter session");
            expect(Code.ACCESS_ACCEPT, nas.logIn(ALICE, ALICE_PASSWORD));
            scene("Accounting Start");
            nas.account(ALICE, 1, "0001", List.of());
            tellNext();
            scene("Interim-Update; octets and gigawords become one 64-bit counter");
            nas.account(ALICE, 3, "0001", usage(600, 1, List.of()));
            tellNext();
            scene("Stop, and then the STR that ends the session");
            nas.account(
                    ALICE, 2, "0001", usage(900, 2, List.of(Attribute.of(Types.ACCT_TERMINATE_CAUSE, USER_REQUEST))));
            tellNext();
            if (tellNext().outcome() != Transaction.Outcome.DONE) {
                throw new IOException("the home server did not confirm the STR");
            }
        }
    }

    /** Tells of other people's requests until the thread is interrupted. */
    public void serve() throws InterruptedException {
        scene("Still running; Ctrl-C stops it");
        out.println("Status page: http://" + NetUtil.toSocketAddressString(gateway.adminAddress()) + "/");
        out.println("Accounting:  " + NetUtil.toSocketAddressString(gateway.acctAddress()));
        out.println("Try a login:");
        out.printf(
                "echo 'User-Name = %s, User-Password = %s' | radclient -x %s auth %s%n",
                ALICE, ALICE_PASSWORD, NetUtil.toSocketAddressString(gateway.authAddress()), SECRET);
        out.flush();
        while (!Thread.interrupted()) {
            out.println(story.of(untold.take()));
            out.flush();
        }
    }

    @Override
    public void close() {
        gateway.close();
        home.close();
    }

    private static List<Attribute> usage(int seconds, int gigawords, List<Attribute> more) {
        List<Attribute> attributes = new ArrayList<>(List.of(
                Attribute.of(Types.ACCT_SESSION_TIME, seconds),
                Attribute.of(Types.ACCT_INPUT_OCTETS, 1000),
                Attribute.of(Types.ACCT_INPUT_GIGAWORDS, gigawords),
                Attribute.of(Types.ACCT_OUTPUT_OCTETS, seconds * 1000L)));
        attributes.addAll(more);
        return attributes;
    }

    private void scene(String title) {
        out.println("== " + title);
        out.println();
    }

    private void expect(Code expected, Code received) throws IOException, InterruptedException {
        tellNext();
        if (received != expected) {
            throw new IOException("the NAS got " + received + " instead of " + expected);
        }
    }

    private Transaction tellNext() throws IOException, InterruptedException {
        Transaction transaction = untold.poll(PATIENCE.toNanos(), TimeUnit.NANOSECONDS);
        if (transaction == null) {
            throw new IOException("the gateway did not finish a request");
        }
        out.println(story.of(transaction));
        out.flush();
        return transaction;
    }
}
