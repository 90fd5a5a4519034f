package io.r2d.gateway.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.ConfigurationException;
import io.r2d.mappings.internal.Context;
import io.r2d.mappings.internal.Draft;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.rules.Rules;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rules written as YAML, and messages taken through them. The first rule stands in line 11. */
final class Ruled {
    static final Packet PAP = login(Attribute.of(1, "ann@example.net"), Attribute.of(2, "hunter2"));
    static final Packet EAP = login(Attribute.of(79, hex("02 07 0008 01 616e6e")));
    private static final Engine ENGINE = new Engine(RadiusDictionary.builtIn());
    private static final String AVPS = """
            [{name: Up, vendor: 10415, code: 516, type: Unsigned32, mandatory: true},
             {name: Down, vendor: 10415, code: 515, type: Unsigned32, mandatory: true},
             {name: AMBR, vendor: 10415, code: 1435, type: Grouped, mandatory: true},
             {name: RAT-Type, vendor: 10415, code: 1032, type: Enumerated, values: {WLAN: 0, VIRTUAL: 1, NONE: -1}},
             {name: Seed, vendor: 32473, code: 7, type: OctetString, secret: true},
             {name: Gate, code: 2000, type: Address}, {name: Label, code: 2001, type: UTF8String},
             {name: Seen, code: 2002, type: Time}, {name: Key, code: 2003, type: OctetString, secret: true}]""".replace("\n", "");

    final Config config;
    final Rules rules;

    private Ruled(Config config, Rules rules) {
        this.config = config;
        this.rules = rules;
    }

    private Ruled(Config config) {
        this(config, config.routes().get(0).rules());
    }

    static Ruled by(String... rules) throws ConfigurationException {
        return new Ruled(Samples.read(file("aaa.example.net", rules)));
    }

    static Ruled proxy(String... rules) throws ConfigurationException {
        return new Ruled(Samples.read(file("old", rules)));
    }

    static String file(String to, String... rules) {
        return Samples.with(
                        "radius",
                        "servers: [{name: old, auth: '198.51.100.9:1812', acct: '198.51.100.9:1813', secret: s}]")
                + "  avps: " + AVPS + "\nroutes: [{match: {from: radius}, to: " + to + ", rules: [\n"
                + Stream.of(rules).map(rule -> "  {" + rule + "}").collect(Collectors.joining(",\n")) + "]}]";
    }

    Ruled with(Rules others) {
        return new Ruled(config, others);
    }

    Draft access(Attribute... attributes) {
        return ENGINE.access(login(attributes), context());
    }

    Draft record(Attribute... attributes) {
        return ENGINE.accounting(Packet.of(Code.ACCOUNTING_REQUEST, List.of(attributes)), context(), 3, 0);
    }

    Reply reply(Packet request, Message answer) {
        return ENGINE.reply(request, answer, context());
    }

    Reply accept(Avp... avps) {
        return reply(PAP, answer(2001, avps));
    }

    Packet proxied(Packet packet, List<Note> notes) {
        return ENGINE.proxied(packet, PAP, rules, notes);
    }

    static Packet login(Attribute... attributes) {
        return Packet.of(Code.ACCESS_REQUEST, List.of(attributes));
    }

    static Message answer(long result, Avp... others) {
        List<Avp> avps = new ArrayList<>(List.of(
                avp(263, "gw.example.org;1;2"),
                avp(264, "aaa.example.net"),
                avp(296, "example.net"),
                avp(0, 268, result)));
        avps.addAll(List.of(others));
        return new Message(Message.PROXIABLE, 265, 1, 0, 0, avps);
    }

    static Avp avp(int code, String text) {
        return new Avp(0, code, true, text.getBytes(UTF_8));
    }

    static Avp avp(int vendor, int code, long number) {
        return new Avp(
                vendor, code, true, ByteBuffer.allocate(4).putInt((int) number).array());
    }

    static Avp group(int vendor, int code, Avp... members) {
        return new Avp(
                vendor, code, true, KnownAvp.TUNNELING.of(List.of(members)).value());
    }

    static Attribute vendor(int vendor, int type, String text) {
        return Attribute.ofVendor(vendor, type, text.getBytes(UTF_8));
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    private Context context() {
        return new Context(UTF_8, false, "", null, List.of(), rules);
    }
}
