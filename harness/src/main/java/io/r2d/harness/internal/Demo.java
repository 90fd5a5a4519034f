package io.r2d.harness.internal;

import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.Station;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A NAS logs users in and accounts for them, through the real gateway to a home server. */
public final class Demo implements AutoCloseable {
    private static final String ALICE = "alice@example.net";
    private static final String ALICE_PASSWORD = "wonderland";
    private static final String BOB = "bob@example.net";
    private static final int USER_REQUEST = 1;

    private final Stage stage;

    public Demo(PrintWriter out) throws IOException, ConfigurationException {
        List<Avp> grants = List.of(KnownAvp.SESSION_TIMEOUT.of(3600), KnownAvp.CLASS.of("gold"));
        List<Subscriber> users = List.of(
                new Subscriber(ALICE, ALICE_PASSWORD, "", grants), new Subscriber(BOB, "builder", "246810", grants));
        stage = new Stage(out, new Subscribers(users), "");
    }

    /** Fails if anything comes out other than it should. */
    public void play() throws IOException, InterruptedException {
        stage.awaitReady();
        Station gateway = stage.gateway;
        try (LegacyNas nas =
                new LegacyNas("nas1.example.org", gateway.authAddress(), gateway.acctAddress(), Stage.SECRET)) {
            stage.scene("A wrong password is rejected");
            expect(Code.ACCESS_REJECT, nas.logIn(ALICE, "looking-glass"));
            stage.scene("Bob is challenged for a one-time code; State carries the Diameter session");
            expect(Code.ACCESS_CHALLENGE, nas.logIn(BOB, "builder"));
            expect(Code.ACCESS_ACCEPT, nas.logIn(BOB, "246810"));
            stage.scene("Alice logs in with PAP; the last Class names her Diameter session");
            expect(Code.ACCESS_ACCEPT, nas.logIn(ALICE, ALICE_PASSWORD));
            stage.scene("Accounting Start");
            nas.account(ALICE, 1, "0001", List.of());
            stage.tellNext();
            stage.scene("Interim-Update; octets and gigawords become one 64-bit counter");
            nas.account(ALICE, 3, "0001", usage(600, 1, List.of()));
            stage.tellNext();
            stage.scene("Stop, and then the STR that ends the session");
            nas.account(
                    ALICE, 2, "0001", usage(900, 2, List.of(Attribute.of(Types.ACCT_TERMINATE_CAUSE, USER_REQUEST))));
            stage.tellNext();
            if (stage.tellNext().outcome() != Transaction.Outcome.DONE) {
                throw new IOException("the home server did not confirm the STR");
            }
        }
    }

    /** Tells of other people's requests until the thread is interrupted. */
    public void serve() throws InterruptedException {
        Station gateway = stage.gateway;
        stage.scene("Still running; Ctrl-C stops it");
        stage.say("Status page: http://" + NetUtil.toSocketAddressString(gateway.adminAddress()) + "/");
        stage.say("Accounting:  " + NetUtil.toSocketAddressString(gateway.acctAddress()));
        stage.say("Try a login:");
        stage.say("echo 'User-Name = %s, User-Password = %s' | radclient -x %s auth %s"
                .formatted(ALICE, ALICE_PASSWORD, NetUtil.toSocketAddressString(gateway.authAddress()), Stage.SECRET));
        stage.tellUntilInterrupted();
    }

    @Override
    public void close() {
        stage.close();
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

    private void expect(Code expected, Code received) throws IOException, InterruptedException {
        stage.tellNext();
        if (received != expected) {
            throw new IOException("the NAS got " + received + " instead of " + expected);
        }
    }
}
