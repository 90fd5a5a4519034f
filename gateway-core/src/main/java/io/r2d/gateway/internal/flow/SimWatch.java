package io.r2d.gateway.internal.flow;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.session.Session;
import io.r2d.mappings.internal.Note;
import io.r2d.mappings.internal.sim.Facts;
import io.r2d.mappings.internal.sim.SimReader;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.List;

/** Reads what passes in a SIM-based login, for its transaction and its session. Other logins cost a glance at one byte. */
final class SimWatch {
    private SimWatch() {}

    /** All that has been said so far, this request included. */
    static Facts request(Packet request, Session session, Transaction transaction) {
        byte[] first = request.first(Types.EAP_MESSAGE);
        Facts facts = session.factsSoFar();
        // A NAS may cut the packet anywhere, even inside its header.
        if (first != null && (first.length < SimReader.HEADER || SimReader.isSim(first))) {
            List<Note> notes = new ArrayList<>();
            facts = facts.then(SimReader.fromHandset(request.joined(Types.EAP_MESSAGE), notes));
            transaction.add(notes);
        }
        transaction.setFacts(facts);
        return facts;
    }

    /** All that has been said so far, this answer included. */
    static Facts answer(Message answer, Transaction transaction) {
        Avp payload = answer.application() == Application.NASREQ ? null : answer.first(KnownAvp.EAP_PAYLOAD);
        if (payload != null && SimReader.isSim(payload.value())) {
            List<Note> notes = new ArrayList<>();
            transaction.setFacts(transaction.facts().then(SimReader.fromNetwork(payload.value(), notes)));
            transaction.add(notes);
        }
        return transaction.facts();
    }
}
