package io.r2d.gateway.internal.flow;

import io.netty.util.NetUtil;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.delivery.Courier;
import io.r2d.gateway.internal.observe.Drop;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.session.Caller;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.mappings.internal.Engine;
import io.r2d.mappings.internal.Origin;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.server.Discard;
import io.r2d.radius.internal.server.Exchange;
import io.r2d.radius.internal.server.RequestHandler;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where RADIUS requests enter: admits each, finds in whose name it goes, and hands it to its flow. */
public final class RadiusFront implements RequestHandler<ClientConfig> {
    private final Supplier<Config> config;
    private final Origins origins;
    private final Observer observer;
    private final Admission admission = new Admission();
    private final AccessFlow access;
    private final AccountingFlow accounting;

    public RadiusFront(
            Supplier<Config> config,
            SessionStore sessions,
            Courier courier,
            Terminations terminations,
            Origins origins,
            Observer observer) {
        Engine engine = new Engine(config.get().radius().dictionary());
        this.config = config;
        this.origins = origins;
        this.observer = observer;
        this.access = new AccessFlow(engine, sessions, courier, terminations);
        this.accounting = new AccountingFlow(engine, sessions, courier, terminations);
    }

    public int inFlight() {
        return admission.inFlight();
    }

    /** Takes no more requests. Those in flight go on. */
    public void close() {
        admission.close();
    }

    @Override
    public void requested(Exchange<ClientConfig> exchange) {
        Config now = config.get();
        Call call = new Call(exchange, observer);
        if (admission.admit(call, now.limits())) {
            call.guard(() -> origins.find(call, origin -> serve(call, origin, now.routes())));
        }
    }

    @Override
    public void discarded(Discard reason, InetSocketAddress sender, @Nullable ClientConfig client, String detail) {
        String from = NetUtil.toAddressString(sender.getAddress());
        observer.dropped(
                new Drop(Label.of(reason), from, client == null ? "" : client.name(), detail, reason.advice()));
    }

    @Override
    public void answered(ClientConfig client, Code code, boolean repeated) {
        observer.answeredLocally(client.name(), repeated);
    }

    private void serve(Call call, Origin origin, List<Route> routes) {
        Caller caller = new Caller(
                call.request(),
                call.client(),
                call.sender(),
                origin,
                call.transaction().user());
        if (call.request().code() == Code.ACCESS_REQUEST) {
            access.serve(call, caller, routes);
        } else {
            accounting.serve(call, caller, routes);
        }
    }
}
