package io.r2d.harness.internal;

import io.r2d.gateway.ConfigurationException;
import io.r2d.harness.internal.aka.Handover;
import io.r2d.harness.internal.aka.Handset;
import io.r2d.harness.internal.aka.Milenage;
import io.r2d.harness.internal.aka.Pdn;
import io.r2d.harness.internal.aka.Subscription;
import io.r2d.harness.internal.aka.Wishes;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;

/** A handset with a SIM joins Wi-Fi through an access point, the real gateway and a home server. */
public final class WifiDemo implements AutoCloseable {
    /** MCC 001 with MNC 01 is the test network. */
    private static final String IMSI = "001010123456789";

    private static final String IMEI = "001234567890120";
    private static final Pdn PDN = new Pdn(Pdn.MULTIPLE, Pdn.IPV4, Pdn.EPC);
    private static final Handover GUTI = new Handover(Handover.E_UTRAN, "00f110800102c0ffee01");
    private static final String ROUTES = """
            routes:
              - {match: {realm: "*.3gppnetwork.org"}, to: [aaa.example.net], profile: sta}
            """;

    private final InetAddress address = InetAddress.getByName("198.51.100.7");
    private final Handset handset;
    private final Stage stage;

    public WifiDemo(PrintWriter out) throws IOException, ConfigurationException {
        Milenage secret = Milenage.random();
        handset = new Handset("6" + IMSI + "@wlan.mnc001.mcc001.3gppnetwork.org", secret, IMEI);
        Subscription subscription = new Subscription(
                IMSI,
                secret,
                IMEI,
                List.of("internet", "ims"),
                PDN,
                List.of(new Subscription.Cellular(GUTI, "ims", address)));
        stage = new Stage(out, new Subscribers(List.of(), new AkaServer(List.of(subscription))), ROUTES);
    }

    /** Fails if anything comes out other than it should. */
    public void play() throws IOException, InterruptedException {
        stage.awaitReady();
        try (AccessPoint ap = new AccessPoint("carrier-wifi", stage.gateway.authAddress(), Stage.SECRET)) {
            stage.scene("A handset authenticates with EAP-AKA', but has no subscription to the APN \"corporate\"");
            attach(ap, new Wishes("corporate", PDN, null), Code.ACCESS_REJECT);
            stage.scene("It asks for the APN \"ims\", and to hand over its session from E-UTRAN");
            AccessPoint.Attempt attempt = attach(ap, new Wishes("ims", PDN, GUTI), Code.ACCESS_ACCEPT);
            if (!Arrays.equals(attempt.reply().first(Types.FRAMED_IP_ADDRESS), address.getAddress())) {
                throw new IOException("the handset did not keep its address");
            }
            stage.say("The home server found the earlier session: the handset keeps " + address.getHostAddress() + ".");
            if (!attempt.keysMatch()) {
                throw new IOException("the access point's keys are not the handset's");
            }
            stage.say("The keys arrived at the access point, and they match the handset's.");
        }
    }

    @Override
    public void close() {
        stage.close();
    }

    private AccessPoint.Attempt attach(AccessPoint ap, Wishes wishes, Code expected)
            throws IOException, InterruptedException {
        AccessPoint.Attempt attempt = ap.attach(handset, wishes);
        for (int round = 0; round < attempt.rounds(); round++) {
            stage.tellNext();
        }
        if (attempt.reply().code() != expected) {
            throw new IOException("the access point got " + attempt.reply().code() + " instead of " + expected);
        }
        return attempt;
    }
}
