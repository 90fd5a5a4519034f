package io.r2d.gateway.internal.flow;

import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.route.Target;
import io.r2d.gateway.internal.session.Bookkeeper.Booking;
import io.r2d.gateway.internal.session.Session;
import io.r2d.gateway.internal.session.SessionForm;
import io.r2d.gateway.internal.spool.Row;
import io.r2d.gateway.internal.spool.Spool;
import io.r2d.radius.internal.dictionary.Definition;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Accounting-Request into the spool. The NAS is answered once the record is on disk, and not otherwise. */
public final class SpoolIntake {
    private final Shared shared;
    private final SessionForm forms;
    private final Spool spool;

    public SpoolIntake(Shared shared, SessionForm forms, Spool spool) {
        this.shared = shared;
        this.forms = forms;
        this.spool = spool;
    }

    /** A record that is only proxied. */
    void take(Call<ClientConfig> call, Route route) {
        Packet request = call.request();
        String user = call.transaction().user();
        long lane = 31L * user.hashCode() + Arrays.hashCode(request.first(Types.ACCT_SESSION_ID));
        List<String> servers = route.to().stream().map(Target::name).toList();
        call.transaction().setSession("", route.name());
        append(
                call,
                SpoolQueue.PROXIED.of(call.client(), user),
                lane,
                Row.NO_SEQUEL,
                recordOf(call, servers, null),
                stored -> {});
    }

    /** A record that ends its session takes the STR with it, so that the one is as safe as the other. */
    void take(Call<ClientConfig> call, Booking booking) {
        if (booking.ends()) {
            shared.terminations()
                    .claim(booking.session(), call.loop(), owed -> call.guard(() -> append(call, booking, owed)));
        } else {
            append(call, booking, false);
        }
    }

    private void append(Call<ClientConfig> call, Booking booking, boolean withStr) {
        Session session = booking.session();
        append(
                call,
                SpoolQueue.RECORD.of(call.client(), session.user()),
                session.id().hashCode(),
                withStr ? SpoolQueue.STR.of(call.client(), session.user()) : Row.NO_SEQUEL,
                recordOf(call, List.of(), booking),
                stored -> shared.change(session, () -> {
                    if (stored) {
                        booking.markRecorded();
                    } else if (withStr) {
                        session.returnStr();
                        shared.sessions().keep(session);
                    }
                }));
    }

    private void append(
            Call<ClientConfig> call, int queue, long lane, int sequel, SpooledRecord record, Consumer<Boolean> then) {
        spool.append(
                new Row(0, queue, lane, System.currentTimeMillis(), sequel, record.write()),
                refusal -> call.loop()
                        .execute(() -> call.guard(() -> {
                            then.accept(refusal.isEmpty());
                            if (refusal.isEmpty()) {
                                call.reply(Packet.of(Code.ACCOUNTING_RESPONSE, List.of()));
                            } else {
                                call.drop(Cause.NOT_SPOOLED, refusal);
                            }
                        })));
    }

    private SpooledRecord recordOf(Call<ClientConfig> call, List<String> servers, @Nullable Booking booking) {
        List<Attribute> kept = new ArrayList<>(call.request().attributes());
        kept.removeIf(this::isCredential);
        return new SpooledRecord(
                call.client().name(),
                call.sender(),
                call.client().charset(),
                call.client().sessionClass(),
                call.request().withAttributes(kept),
                servers,
                booking == null ? new byte[0] : forms.write(booking.session()),
                booking == null ? 0 : booking.number(),
                booking != null && booking.isRepeat());
    }

    /** No record may have one (RFC 2866 section 5.13), and it would lie on the disk revealed. */
    private boolean isCredential(Attribute attribute) {
        Definition definition = shared.engine().dictionary().find(attribute.vendor(), attribute.type());
        return attribute.is(Types.CHAP_PASSWORD) || (definition != null && definition.hiding() != null);
    }
}
