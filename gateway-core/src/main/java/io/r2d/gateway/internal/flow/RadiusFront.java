package io.r2d.gateway.internal.flow;

import io.netty.util.NetUtil;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.observe.Drop;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.route.Kind;
import io.r2d.gateway.internal.route.Route;
import io.r2d.gateway.internal.session.Caller;
import io.r2d.mappings.internal.Origin;
import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.Token;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.server.Discard;
import io.r2d.radius.internal.server.Exchange;
import io.r2d.radius.internal.server.RequestHandler;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where RADIUS requests enter: admits each, finds in whose name it goes, and hands it to its flow. */
public final class RadiusFront implements RequestHandler<ClientConfig> {
    private final Shared shared;
    private final Origins origins;
    private final ProxyFlow proxy;
    private final AccessFlow access;
    private final AccountingFlow accounting;

    private final @Nullable SpoolIntake spool;

    /** With no spool, accounting is relayed. */
    public RadiusFront(Shared shared, Origins origins, @Nullable SpoolIntake spool) {
        this.spool = spool;
        this.shared = shared;
        this.origins = origins;
        this.proxy = new ProxyFlow(shared);
        this.access = new AccessFlow(shared, proxy);
        this.accounting = new AccountingFlow(shared, proxy, spool);
    }

    @Override
    public void requested(Exchange<ClientConfig> exchange) {
        Config config = shared.config().get();
        Call<ClientConfig> call = new Call<>(exchange, exchange.client().charset(), shared.observer());
        boolean newLogin =
                call.request().code() == Code.ACCESS_REQUEST && call.request().first(Types.STATE) == null;
        if (!shared.admission().admit(call, newLogin, config.limits())) {
            return;
        }
        Runnable serve = () -> call.guard(() -> {
            if (config.radius().servers().isEmpty() || !proxies(call, config.routes())) {
                origins.find(call, origin -> translate(call, origin, config.routes()));
            }
        });
        Token token = shared.cluster().isAlone() ? null : tokenOf(call.request());
        if (token == null) {
            serve.run();
        } else {
            shared.cluster().fetch(token.sessionId(), call.loop(), serve);
        }
    }

    @Override
    public void discarded(Discard reason, InetSocketAddress sender, @Nullable ClientConfig client, String detail) {
        String from = NetUtil.toAddressString(sender.getAddress());
        shared.observer()
                .dropped(
                        new Drop(Label.of(reason), from, client == null ? "" : client.name(), detail, reason.advice()));
    }

    @Override
    public void answered(ClientConfig client, Code code, boolean repeated) {
        shared.observer().answeredLocally(client.name(), repeated);
    }

    /** Serves a request that no Diameter session has any part in. False if the request is not such a one. */
    private boolean proxies(Call<ClientConfig> call, List<Route> routes) {
        Packet request = call.request();
        boolean login = request.code() == Code.ACCESS_REQUEST;
        if (login && proxy.resumes(call, route -> concluded(call, route))) {
            return true;
        }
        String user = call.transaction().user();
        String realm = Route.realmOf(user);
        Route auth = Route.find(routes, call.client().name(), Kind.AUTH, user, realm, request);
        Route route = login ? auth : Route.find(routes, call.client().name(), Kind.ACCT, user, realm, request);
        // A token that is not in the cache may be that of another gateway, behind the server.
        Token token = tokenOf(request);
        boolean ours = token != null && shared.sessions().find(token.sessionId()) != null;
        if (route == null
                || !route.toServers()
                // Which side a request belongs to takes its session to tell.
                || route.canary() != null
                || (auth != null && (!auth.toServers() || auth.canary() != null))
                || ours
                || RecordType.isOnOrOff(request)) {
            return false;
        }
        if (login || spool == null) {
            proxy.serve(call, request, route, () -> {});
        } else if (!proxy.dropsLoop(call)) {
            spool.take(call, route);
        }
        return true;
    }

    private void concluded(Call<ClientConfig> call, Route route) {
        if (route.canary() != null) {
            access.supersede(call, callerOf(call, origins.soFar(call.client(), call.request(), call.sender())));
        }
    }

    private static Caller callerOf(Call<ClientConfig> call, Origin origin) {
        return new Caller(
                call.request(),
                call.client(),
                call.sender(),
                origin,
                call.transaction().user());
    }

    private static @Nullable Token tokenOf(Packet request) {
        return request.code() == Code.ACCESS_REQUEST ? Token.fromState(request) : Token.fromClass(request);
    }

    private void translate(Call<ClientConfig> call, Origin origin, List<Route> routes) {
        Caller caller = callerOf(call, origin);
        if (call.request().code() == Code.ACCESS_REQUEST) {
            access.serve(call, caller, routes);
        } else {
            accounting.serve(call, caller, routes);
        }
    }
}
