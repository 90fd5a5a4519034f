package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import java.util.ArrayList;
import java.util.List;

/** A translated request that has no address yet, so that each attempt to deliver it can give it another. */
public record Draft(Command command, int application, List<Avp> body, List<Note> notes) {
    /** An empty destination host is left out. */
    public Message address(String sessionId, Origin origin, String destinationRealm, String destinationHost) {
        List<Avp> avps = new ArrayList<>(body.size() + 8);
        avps.add(KnownAvp.SESSION_ID.of(sessionId));
        boolean accounting = command == Command.ACCOUNTING;
        avps.add((accounting ? KnownAvp.ACCT_APPLICATION_ID : KnownAvp.AUTH_APPLICATION_ID).of(application));
        avps.add(origin.host());
        avps.add(origin.realm());
        avps.add(KnownAvp.DESTINATION_REALM.of(destinationRealm));
        if (!destinationHost.isEmpty()) {
            avps.add(KnownAvp.DESTINATION_HOST.of(destinationHost));
        }
        avps.addAll(body);
        avps.addAll(origin.trail());
        return Message.request(command, application, avps);
    }
}
