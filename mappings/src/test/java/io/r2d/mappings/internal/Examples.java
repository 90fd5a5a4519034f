package io.r2d.mappings.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Builds messages from numbers and bytes, and runs them through the engine. */
final class Examples {
    static final RadiusDictionary DICTIONARY = RadiusDictionary.builtIn();
    static final Engine ENGINE = new Engine(DICTIONARY);
    static final String SESSION = "gw.example.org;1;2";
    static final Context PLAIN = context(UTF_8);
    static final Context LATIN = context(StandardCharsets.ISO_8859_1);
    static final Packet PAP = login(Attribute.of(1, "ann"), Attribute.of(2, "secret"));
    static final Packet EAP = login(Attribute.of(79, hex("02 07 0008 01 616e6e")));

    private Examples() {}

    static Context context(Charset charset) {
        return new Context(charset, true, "", null, List.of());
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    static byte[] utf8(String text) {
        return text.getBytes(UTF_8);
    }

    /** The bytes 0, 1, 2 and so on. */
    static byte[] counting(int from, int to) {
        byte[] bytes = new byte[to - from];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (from + i);
        }
        return bytes;
    }

    static Avp avp(int code, byte[] value) {
        return new Avp(0, code, true, value);
    }

    static Avp avp(int code, String text) {
        return avp(code, utf8(text));
    }

    static Avp avp(int code, long number) {
        return avp(code, ByteBuffer.allocate(4).putInt((int) number).array());
    }

    static Avp group(int code, Avp... members) {
        return avp(code, KnownAvp.TUNNELING.of(List.of(members)).value());
    }

    static Avp optional(Avp avp) {
        return avp.withMandatory(false);
    }

    static Packet login(Attribute... attributes) {
        return new Packet(Code.ACCESS_REQUEST, 1, counting(0, 16), List.of(attributes));
    }

    static Packet record(Attribute... attributes) {
        return Packet.of(Code.ACCOUNTING_REQUEST, List.of(attributes));
    }

    static Draft access(Attribute... attributes) {
        return ENGINE.access(login(attributes), PLAIN);
    }

    static Draft accounting(Attribute... attributes) {
        return ENGINE.accounting(record(attributes), PLAIN, 3, 0);
    }

    /** A result of -1 is left out. */
    static Message answer(long result, Avp... others) {
        List<Avp> avps =
                new ArrayList<>(List.of(avp(263, SESSION), avp(264, "aaa.example.net"), avp(296, "example.net")));
        if (result >= 0) {
            avps.add(avp(268, result));
        }
        avps.addAll(List.of(others));
        return new Message(Message.PROXIABLE, 265, 1, 0, 0, avps);
    }

    static Reply reply(Packet request, long result, Avp... avps) {
        return ENGINE.reply(request, answer(result, avps), PLAIN);
    }

    static Reply accept(Avp... avps) {
        return reply(PAP, 2001, avps);
    }

    /** The reply's attributes but for our Class. */
    static List<Attribute> granted(Reply reply) {
        List<Attribute> attributes = new ArrayList<>(reply.packet().attributes());
        attributes.remove(Attribute.of(25, "Diameter/" + SESSION));
        return attributes;
    }

    static List<Avp> only(Draft draft, int code) {
        return draft.body().stream()
                .filter(avp -> avp.vendor() == 0 && avp.code() == code)
                .toList();
    }

    static List<Note.Reason> reasons(List<Note> notes) {
        return notes.stream().map(Note::reason).toList();
    }
}
