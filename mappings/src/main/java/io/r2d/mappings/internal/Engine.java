package io.r2d.mappings.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Fault;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.mappings.internal.dictionary.AvpDefinition;
import io.r2d.mappings.internal.dictionary.AvpDictionary;
import io.r2d.mappings.internal.rules.Rules;
import io.r2d.mappings.internal.table.AttributeTable;
import io.r2d.mappings.internal.table.Column;
import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.Printable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every translation, live or dry, goes through here. Immutable, and safe on any thread. */
public final class Engine {
    static final Attribute SERVICE_AUTHORIZE_ONLY = Attribute.of(Types.SERVICE_TYPE, 17);
    static final int AUTHORIZE_ONLY = 2;
    static final int AUTHORIZE_AUTHENTICATE = 3;

    private static final Avp FROM_RADIUS = KnownAvp.ORIGIN_AAA_PROTOCOL.of(1);

    private final RadiusDictionary dictionary;
    private final AvpDictionary names;
    private final AttributeTable table;
    private final Packing packing;
    private final TunnelMapping tunnels;

    public Engine(RadiusDictionary dictionary) {
        this(dictionary, AvpDictionary.BUILT_IN);
    }

    public Engine(RadiusDictionary dictionary, AvpDictionary names) {
        this.names = names;
        this.dictionary = dictionary;
        this.table = new AttributeTable(dictionary);
        this.packing = new Packing(dictionary);
        this.tunnels = new TunnelMapping(table, packing);
    }

    public static boolean isAuthorizeOnly(Packet request) {
        return request.number(Types.SERVICE_TYPE) == SERVICE_AUTHORIZE_ONLY.number();
    }

    public static boolean isAuthorizeOnly(Message request) {
        return request.number(KnownAvp.AUTH_REQUEST_TYPE) == AUTHORIZE_ONLY;
    }

    /** The name that the server will see: User-Name, or else the EAP identity; empty if there is neither. */
    public static String userOf(Packet request, Charset charset) {
        byte[] name = request.first(Types.USER_NAME);
        if (name == null && request.code() == Code.ACCESS_REQUEST) {
            name = EapMapping.identity(request.joined(Types.EAP_MESSAGE));
        }
        byte[] text = name == null ? null : TextMapping.toUtf8(name, charset);
        return name == null ? "" : text == null ? Printable.escaped(name) : new String(text, UTF_8);
    }

    /** The gateway's own Access-Reject. */
    public static Packet reject(Packet request) {
        return Packet.of(
                Code.ACCESS_REJECT, request.has(Types.EAP_MESSAGE) ? List.of(EapMapping.failure(request)) : List.of());
    }

    /** An STR. */
    public static Draft termination(int application, int cause, String user, List<byte[]> serverClasses, Rules rules) {
        List<Avp> avps = new ArrayList<>();
        avps.add(KnownAvp.TERMINATION_CAUSE.of(cause));
        if (!user.isEmpty()) {
            avps.add(KnownAvp.USER_NAME.of(user));
        }
        serverClasses.forEach(value -> avps.add(KnownAvp.CLASS.of(value)));
        avps.add(fromRadius(application));
        List<Note> notes = new ArrayList<>();
        return new Draft(Command.SESSION_TERMINATION, application, rules.toDiameter(null, avps, notes), notes);
    }

    /** An AAR or DER. It must not be sent if one of its notes is a refusal. */
    public Draft access(Packet request, Context context) {
        return access(request, context, Application.NASREQ);
    }

    /** The same in a session of that application. A vendor's takes both commands; otherwise each has its own. */
    public Draft access(Packet request, Context context, int sessionApplication) {
        boolean eap = request.has(Types.EAP_MESSAGE);
        List<Avp> avps = new ArrayList<>(request.attributes().size() + 4);
        avps.add(KnownAvp.AUTH_REQUEST_TYPE.of(isAuthorizeOnly(request) ? AUTHORIZE_ONLY : AUTHORIZE_AUTHENTICATE));
        int application = Application.vendorOf(sessionApplication) != 0
                ? sessionApplication
                : eap ? Application.EAP : Application.NASREQ;
        avps.add(fromRadius(application));
        Column column = eap ? Column.DER : Column.AAR;
        List<Note> notes = new AttributeMapping(this, request, context, column, avps).run();
        List<Avp> body = context.rules().toDiameter(column, avps, notes);
        return new Draft(eap ? Command.DIAMETER_EAP : Command.AA, application, body, notes);
    }

    /** An ACR. No record is ever refused. */
    public Draft accounting(Packet request, Context context, int application, long recordNumber) {
        List<Avp> avps = new ArrayList<>(request.attributes().size() + 4);
        avps.add(KnownAvp.ACCOUNTING_RECORD_TYPE.of(RecordType.of(request).number()));
        avps.add(KnownAvp.ACCOUNTING_RECORD_NUMBER.of(recordNumber));
        avps.add(FROM_RADIUS);
        List<Note> notes = new AttributeMapping(this, request, context, Column.ACR, avps).run();
        return new Draft(Command.ACCOUNTING, application, context.rules().toDiameter(Column.ACR, avps, notes), notes);
    }

    /** The reply to an Access-Request, from the answer to its AAR or DER. */
    public Reply reply(Packet request, Message answer, Context context) {
        return new AnswerMapping(this, request, answer, context).run();
    }

    /** The RADIUS request for an AAR, DER or ACR. The defaults stand in for attributes that it does not give. */
    public Question question(Message request, List<Attribute> defaults) {
        return new QuestionMapping(this, request, Rules.NONE).run(defaults);
    }

    /** The same by a route's rules, which also see a user's name that the request only implies. */
    public Question question(Message request, List<Attribute> defaults, Rules rules, Packet plain) {
        byte[] user = plain.first(Types.USER_NAME);
        List<Avp> avps = new ArrayList<>(request.avps());
        if (user != null && request.all(KnownAvp.USER_NAME).stream().allMatch(name -> name.value().length == 0)) {
            avps.add(KnownAvp.USER_NAME.of(user));
        }
        return new QuestionMapping(this, request.withAvps(avps), rules).run(defaults);
    }

    /** What to answer to an AAR or DER, from the RADIUS server's reply. */
    public Ruling ruling(Message request, Packet reply) {
        return ruling(request, reply, Rules.NONE);
    }

    public Ruling ruling(Message request, Packet reply, Rules rules) {
        return new RulingMapping(this, request, reply, rules).run();
    }

    /** For an ASR or RAR, none of whose AVPs is passed on: the first mandatory one that is not even declared, or null. */
    public static @Nullable Fault unsupportedIn(Message request, AvpDictionary declared) {
        for (Avp avp : request.avps()) {
            if (avp.mandatory() && declared.find(avp.vendor(), avp.code()) == null && !avp.isRadiusAttribute()) {
                return new Fault(Result.AVP_UNSUPPORTED, avp + " is unknown and has the M bit", avp);
            }
        }
        return null;
    }

    /** A packet that stays RADIUS, as the rules leave it. It must not be sent if one of the new notes is a refusal. */
    public Packet proxied(Packet packet, Packet request, Rules rules, List<Note> notes) {
        Column column = switch (packet.code()) {
            case ACCESS_REQUEST -> packet.has(Types.EAP_MESSAGE) ? Column.DER : Column.AAR;
            case ACCOUNTING_REQUEST -> Column.ACR;
            case ACCESS_ACCEPT -> Column.ACCEPT;
            case ACCESS_CHALLENGE -> Column.CHALLENGE;
            case ACCESS_REJECT -> Column.REJECT;
            default -> null;
        };
        if (column == null || rules.isEmpty()) {
            return packet;
        }
        List<Attribute> attributes = rules.proxy(column, packet.attributes(), notes);
        // RFC 3579 section 2.6.5
        if (packet.has(Types.EAP_MESSAGE)
                && !packet.has(Types.REPLY_MESSAGE)
                && attributes.removeIf(attribute -> attribute.is(Types.REPLY_MESSAGE))) {
            notes.add(new Note(
                    Note.Reason.NOT_ALLOWED, table.row(Types.REPLY_MESSAGE).name()));
        }
        List<Attribute> own = attributes.stream()
                .filter(attribute -> !attribute.is(Types.MESSAGE_AUTHENTICATOR) && !attribute.is(Types.PROXY_STATE))
                .toList();
        if (fits(own, echoed(request))) {
            return packet.withAttributes(attributes);
        }
        boolean binding = column.isLogin() || column == Column.ACCEPT;
        notes.add(new Note(
                binding ? Note.Reason.RULE_FAILED : Note.Reason.RULE_SKIPPED,
                packet.code().toString()));
        return packet;
    }

    public RadiusDictionary dictionary() {
        return dictionary;
    }

    public AttributeTable table() {
        return table;
    }

    /** Only NASREQ's grammars list Origin-AAA-Protocol, and other applications' servers may know no more than RFC 6733's. */
    static Avp fromRadius(int application) {
        return FROM_RADIUS.withMandatory(application == Application.NASREQ);
    }

    /** A message for RADIUS, as the rules leave it. The extended attributes that they make go to {@code attributes}. */
    Message ruled(Message message, Column column, Rules rules, List<Attribute> attributes, List<Note> notes) {
        return rules.isEmpty()
                ? message
                : message.withAvps(rules.toRadius(column, tunnels.gathered(message.avps()), attributes, notes));
    }

    String nameOf(Avp avp) {
        AvpDefinition declared = names.find(avp.vendor(), avp.code());
        if (declared != null) {
            return declared.name();
        }
        boolean attribute = avp.vendor() != 0
                && (avp.code() <= Avp.LAST_RADIUS_CODE || dictionary.find(avp.vendor(), avp.code()) != null);
        return attribute ? dictionary.nameOf(avp.vendor(), avp.code()) : avp.toString();
    }

    /** The bytes of a request's Proxy-State, which returns in the reply. */
    static int echoed(Packet request) {
        int echoed = 0;
        for (int i = request.start(Types.PROXY_STATE); i < request.attributes().size(); i++) {
            Attribute attribute = request.attributes().get(i);
            echoed += attribute.is(Types.PROXY_STATE) ? 2 + attribute.value().length : 0;
        }
        return echoed;
    }

    /** Whether a packet has room for these attributes, a Message-Authenticator and so many bytes more. */
    boolean fits(List<Attribute> attributes, int more) {
        int length = Packet.HEADER + Signatures.MESSAGE_AUTHENTICATOR_LENGTH + more;
        for (Attribute attribute : attributes) {
            int size = packing.wireLength(attribute);
            length += size < 0 ? Packet.MAX_LENGTH : size;
        }
        return length <= Packet.MAX_LENGTH;
    }

    Packing packing() {
        return packing;
    }

    TunnelMapping tunnels() {
        return tunnels;
    }
}
