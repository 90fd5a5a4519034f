package io.r2d.diameter.internal.peer;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import java.util.ArrayList;
import java.util.List;

/** What the other side says in tests. */
public final class Messages {
    public static final String US = "gw.example.org";

    /** Sorts before our name, and so loses an election. */
    public static final String PEER = "aaa.example.net";

    public static final Avp NASREQ = KnownAvp.AUTH_APPLICATION_ID.of(1);

    private Messages() {}

    public static Message cer(String host, Avp... more) {
        return request(257, 0, join(origin(host), more));
    }

    public static Message dwr() {
        return request(280, 0, origin(PEER));
    }

    public static Message dpr(int cause) {
        return request(282, 0, join(origin(PEER), KnownAvp.DISCONNECT_CAUSE.of(cause)));
    }

    /** A request in a session, from a host beyond the peer. */
    public static Message inSession(int command, String session, Avp... more) {
        List<Avp> avps = List.of(
                KnownAvp.SESSION_ID.of(session),
                KnownAvp.ORIGIN_HOST.of("far.example.com"),
                KnownAvp.ORIGIN_REALM.of("example.com"),
                KnownAvp.DESTINATION_REALM.of("example.org"));
        return request(command, 1, join(avps, more)).withFlag(0x40);
    }

    public static Message answer(Message request, int result, Avp... more) {
        return answer(PEER, request, result, more);
    }

    public static Message answer(String host, Message request, int result, Avp... more) {
        List<Avp> avps = join(request.all(KnownAvp.SESSION_ID), KnownAvp.RESULT_CODE.of(result));
        avps.addAll(origin(host));
        return request.answer(result / 1000 == 3, join(avps, more));
    }

    public static Message request(int command, int application, List<Avp> avps) {
        return new Message(0x80, command, application, 77, 88, avps);
    }

    /** The message with these in place of its AVPs of that kind. */
    public static Message replacing(Message message, KnownAvp known, Avp... others) {
        List<Avp> kept = message.avps().stream().filter(avp -> !avp.is(known)).toList();
        return new Message(
                message.flags(),
                message.commandCode(),
                message.application(),
                message.hopByHop(),
                message.endToEnd(),
                join(kept, others));
    }

    public static long result(Message answer) {
        return answer.number(KnownAvp.RESULT_CODE);
    }

    private static List<Avp> origin(String host) {
        return List.of(KnownAvp.ORIGIN_HOST.of(host), KnownAvp.ORIGIN_REALM.of("example.net"));
    }

    private static List<Avp> join(List<Avp> avps, Avp... more) {
        List<Avp> all = new ArrayList<>(avps);
        all.addAll(List.of(more));
        return all;
    }
}
