package io.r2d.mappings.internal.view;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.AvpType;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.mappings.internal.TimeMapping;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.dictionary.ValueType;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.AttributePrinter;
import io.r2d.radius.internal.text.Printable;
import io.r2d.radius.internal.text.ValueText;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes views. Immutable. */
public final class Viewer {
    private static final int MAX_DEPTH = 8;

    private static final Set<KnownAvp> SENSITIVE = EnumSet.of(
            KnownAvp.CHAP_RESPONSE,
            KnownAvp.EAP_PAYLOAD,
            KnownAvp.EAP_REISSUED_PAYLOAD,
            KnownAvp.EAP_MASTER_SESSION_KEY);
    private static final int CISCO = 9;
    private static final int CISCO_AV_PAIR = 1;

    /** Cisco passes tunnel passwords and Wi-Fi keys as name=value text. */
    private static final Pattern SECRET_PAIR =
            Pattern.compile("[^=*]*(passw|secret|key|psk(?!-mode))", Pattern.CASE_INSENSITIVE);

    private static final List<String> EAP_CODES = List.of("Request", "Response", "Success", "Failure");

    /** Each list starts at the value 0. */
    private static final Map<KnownAvp, List<String>> VALUE_NAMES = Map.of(
            KnownAvp.AUTH_REQUEST_TYPE, List.of("", "AUTHENTICATE_ONLY", "AUTHORIZE_ONLY", "AUTHORIZE_AUTHENTICATE"),
            KnownAvp.AUTH_SESSION_STATE, List.of("STATE_MAINTAINED", "NO_STATE_MAINTAINED"),
            KnownAvp.RE_AUTH_REQUEST_TYPE, List.of("AUTHORIZE_ONLY", "AUTHORIZE_AUTHENTICATE"),
            KnownAvp.ACCOUNTING_RECORD_TYPE,
                    List.of("", "EVENT_RECORD", "START_RECORD", "INTERIM_RECORD", "STOP_RECORD"),
            KnownAvp.ORIGIN_AAA_PROTOCOL, List.of("", "RADIUS"));

    private final RadiusDictionary dictionary;
    private final AttributePrinter printer;

    public Viewer(RadiusDictionary dictionary) {
        this.dictionary = dictionary;
        this.printer = new AttributePrinter(dictionary);
    }

    /** Whether an AVP's value, or any part of it, may be a credential or a key. A group is judged by its members. */
    public boolean isSensitive(Avp avp) {
        Definition definition = definitionOf(avp);
        return SENSITIVE.contains(avp.known())
                || (definition != null && definition.sensitive())
                || isSecretPair(avp.vendor(), avp.code(), avp.value())
                || (avp.vendor() == 0 && avp.code() == Types.VENDOR_SPECIFIC);
    }

    /** The packet must be in plain form. */
    public View of(Packet packet) {
        List<Field> fields = new ArrayList<>();
        boolean eapShown = false;
        for (Attribute attribute : packet.attributes()) {
            String value = value(attribute);
            if (attribute.is(Types.EAP_MESSAGE) && !eapShown) {
                value = eap(packet.joined(Types.EAP_MESSAGE));
                eapShown = true;
            }
            fields.add(new Field(
                    printer.name(attribute), code(attribute.vendor(), attribute.type()), "", value, List.of()));
        }
        return new View(packet.code().toString(), "", fields);
    }

    public View of(Message message) {
        String header = "command " + message.commandCode() + ", application "
                + Integer.toUnsignedString(message.application())
                + (message.has(Message.ERROR) ? ", error" : "")
                + (message.has(Message.RETRANSMITTED) ? ", retransmitted" : "");
        return new View(message.name(), header, fields(message.avps(), 0));
    }

    private String value(Attribute attribute) {
        if (isSecretPair(attribute.vendor(), attribute.type(), attribute.value())) {
            return AttributePrinter.MASK;
        }
        boolean named = dictionary.find(attribute.vendor(), attribute.type()) != null;
        return named ? printer.value(attribute) : size(attribute.value());
    }

    private List<Field> fields(List<Avp> avps, int depth) {
        List<Field> fields = new ArrayList<>();
        for (Avp avp : avps) {
            KnownAvp known = avp.known();
            Definition definition = definitionOf(avp);
            List<Avp> members =
                    known != null && known.type() == AvpType.GROUPED && depth < MAX_DEPTH ? avp.members() : null;
            fields.add(new Field(
                    definition != null ? definition.name() : avp.toString(),
                    code(avp.vendor(), avp.code()),
                    (avp.vendor() == 0 ? "" : "V") + (avp.mandatory() ? "M" : ""),
                    members == null ? value(avp, known, definition) : "",
                    members == null ? List.of() : fields(members, depth + 1)));
        }
        return fields;
    }

    private String value(Avp avp, @Nullable KnownAvp known, @Nullable Definition definition) {
        byte[] value = avp.value();
        if (known == KnownAvp.EAP_PAYLOAD || known == KnownAvp.EAP_REISSUED_PAYLOAD) {
            return eap(value);
        }
        if (isSensitive(avp)) {
            return AttributePrinter.MASK;
        }
        if (known == null) {
            return definition == null
                    ? size(value)
                    : ValueText.format(definition.valueType(), definition.values(), value);
        }
        boolean sized = known.type().size() == value.length;
        String octets = ValueText.format(ValueType.OCTETS, Map.of(), value);
        return switch (known.type()) {
            case TEXT -> Printable.quoted(value);
            case UNSIGNED32 -> sized ? number(known, avp.number()) : octets;
            case UNSIGNED64 ->
                sized ? Long.toUnsignedString(ByteBuffer.wrap(value).getLong()) : octets;
            case TIME -> sized ? ValueText.format(ValueType.DATE, Map.of(), TimeMapping.toRadius(value)) : octets;
            case OCTETS, ADDRESS -> octets;
            case GROUPED -> AttributePrinter.MASK;
        };
    }

    /** What nobody can name may be a key, or a group with a key in it. */
    private static String size(byte[] value) {
        return "<" + value.length + " bytes>";
    }

    private static boolean isSecretPair(int vendor, int type, byte[] value) {
        return vendor == CISCO
                && type == CISCO_AV_PAIR
                && SECRET_PAIR
                        .matcher(new String(value, StandardCharsets.ISO_8859_1))
                        .lookingAt();
    }

    private static String number(KnownAvp known, long number) {
        if (known == KnownAvp.RESULT_CODE) {
            return Result.describe(number);
        }
        List<String> names = VALUE_NAMES.getOrDefault(known, List.of());
        return (number + " " + (number < names.size() ? names.get((int) number) : "")).strip();
    }

    /** The header only: the rest may be a password, or enough to guess one from. */
    private static String eap(byte[] packet) {
        if (packet.length < 4 || packet[0] < 1 || packet[0] > EAP_CODES.size()) {
            return packet.length == 0 ? "<EAP-Start>" : AttributePrinter.MASK;
        }
        return "<EAP-" + EAP_CODES.get(packet[0] - 1) + " " + (packet[1] & 0xff)
                + (packet.length > 4 ? ", type " + (packet[4] & 0xff) + ", " + packet.length + " bytes masked" : "")
                + ">";
    }

    private @Nullable Definition definitionOf(Avp avp) {
        return avp.vendor() != 0 || avp.isRadiusAttribute() ? dictionary.find(avp.vendor(), avp.code()) : null;
    }

    private static String code(int vendor, int code) {
        return (vendor == 0 ? "" : Integer.toUnsignedString(vendor) + ".") + Integer.toUnsignedString(code);
    }
}
