package io.r2d.mappings.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.mappings.internal.table.AttributeTable;
import io.r2d.mappings.internal.table.Column;
import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.text.Printable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** Every translation, live or dry, goes through here. Immutable, and safe on any thread. */
public final class Engine {
    private static final int SERVICE_AUTHORIZE_ONLY = 17;
    private static final Avp AUTHORIZE_ONLY = KnownAvp.AUTH_REQUEST_TYPE.of(2);
    private static final Avp AUTHORIZE_AUTHENTICATE = KnownAvp.AUTH_REQUEST_TYPE.of(3);
    private static final Avp FROM_RADIUS = KnownAvp.ORIGIN_AAA_PROTOCOL.of(1);

    private final RadiusDictionary dictionary;
    private final AttributeTable table;
    private final Packing packing;
    private final TunnelMapping tunnels;

    public Engine(RadiusDictionary dictionary) {
        this.dictionary = dictionary;
        this.table = new AttributeTable(dictionary);
        this.packing = new Packing(dictionary);
        this.tunnels = new TunnelMapping(table, packing);
    }

    public static boolean isAuthorizeOnly(Packet request) {
        return request.number(Types.SERVICE_TYPE) == SERVICE_AUTHORIZE_ONLY;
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

    /** An STR. The grammar of RFC 6733, which EAP servers use, does not list Origin-AAA-Protocol. */
    public static Draft termination(int application, int cause, String user, List<byte[]> serverClasses) {
        List<Avp> avps = new ArrayList<>();
        avps.add(KnownAvp.TERMINATION_CAUSE.of(cause));
        if (!user.isEmpty()) {
            avps.add(KnownAvp.USER_NAME.of(user));
        }
        serverClasses.forEach(value -> avps.add(KnownAvp.CLASS.of(value)));
        avps.add(FROM_RADIUS.withMandatory(application == Application.NASREQ));
        return new Draft(Command.SESSION_TERMINATION, application, avps, List.of());
    }

    /** An AAR or DER. It must not be sent if one of its notes is a refusal. */
    public Draft access(Packet request, Context context) {
        boolean eap = request.has(Types.EAP_MESSAGE);
        List<Avp> avps = new ArrayList<>(request.attributes().size() + 4);
        avps.add(isAuthorizeOnly(request) ? AUTHORIZE_ONLY : AUTHORIZE_AUTHENTICATE);
        avps.add(FROM_RADIUS.withMandatory(!eap));
        List<Note> notes = new RequestMapping(this, request, context, eap ? Column.DER : Column.AAR, avps).run();
        return eap
                ? new Draft(Command.DIAMETER_EAP, Application.EAP, avps, notes)
                : new Draft(Command.AA, Application.NASREQ, avps, notes);
    }

    /** An ACR. No record is ever refused. */
    public Draft accounting(Packet request, Context context, int application, long recordNumber) {
        List<Avp> avps = new ArrayList<>(request.attributes().size() + 4);
        avps.add(KnownAvp.ACCOUNTING_RECORD_TYPE.of(RecordType.of(request).number()));
        avps.add(KnownAvp.ACCOUNTING_RECORD_NUMBER.of(recordNumber));
        avps.add(FROM_RADIUS);
        List<Note> notes = new RequestMapping(this, request, context, Column.ACR, avps).run();
        return new Draft(Command.ACCOUNTING, application, avps, notes);
    }

    /** The reply to an Access-Request, from the answer to its AAR or DER. */
    public Reply reply(Packet request, Message answer, Context context) {
        return new AnswerMapping(this, request, answer, context).run();
    }

    public RadiusDictionary dictionary() {
        return dictionary;
    }

    public AttributeTable table() {
        return table;
    }

    Packing packing() {
        return packing;
    }

    TunnelMapping tunnels() {
        return tunnels;
    }
}
