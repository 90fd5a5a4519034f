package io.r2d.gateway.internal.flow;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.mappings.internal.Origin;
import io.r2d.mappings.internal.Token;
import io.r2d.radius.internal.packet.Packet;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;

/** In whose name a client's requests go. A reverse look-up runs off the event loop, and is waited for only briefly. */
public final class Origins {
    static final Duration PATIENCE = Duration.ofSeconds(1);
    static final Duration REMEMBERED = Duration.ofMinutes(10);
    static final int MAX_NAMES = 100_000;

    private final Identity gateway;
    private final Origin own;
    private final Executor resolver;
    private final Function<InetAddress, String> reverseLookUp;
    private final AsyncCache<InetAddress, Origin> names = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_NAMES)
            .expireAfterWrite(REMEMBERED)
            .buildAsync();

    /** So that a client's sessions share one. */
    private final LoadingCache<String, Origin> configured;

    /** The look-up may block, and gives the address as text if it has no name. The resolver may refuse work. */
    public Origins(Identity gateway, Executor resolver, Function<InetAddress, String> reverseLookUp) {
        this.gateway = gateway;
        this.own = Origin.gateway(gateway);
        this.configured = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumSize(MAX_NAMES)
                .build(host -> Origin.nas(host, gateway));
        this.resolver = resolver;
        this.reverseLookUp = reverseLookUp;
    }

    void find(Call<ClientConfig> call, Consumer<Origin> next) {
        if (!call.client().originHost().equalsIgnoreCase(ClientConfig.DNS)) {
            next.accept(configured(call.client()));
            return;
        }
        CompletableFuture<Origin> found = named(call.request(), call.sender());
        if (found.isDone()) {
            next.accept(found.join());
        } else {
            found.completeOnTimeout(own, PATIENCE.toNanos(), TimeUnit.NANOSECONDS)
                    .thenAcceptAsync(origin -> call.guard(() -> next.accept(origin)), call.loop());
        }
    }

    /** With no wait: the gateway's own name stands in for one that is still being looked up. */
    public Origin soFar(ClientConfig client, Packet request, InetAddress sender) {
        return client.originHost().equalsIgnoreCase(ClientConfig.DNS)
                ? named(request, sender).getNow(own)
                : configured(client);
    }

    private Origin configured(ClientConfig client) {
        return client.originHost().isEmpty() ? own : configured.get(client.originHost());
    }

    private CompletableFuture<Origin> named(Packet request, InetAddress sender) {
        // RFC 4005 section 9.1 prefers the address that the NAS states.
        InetAddress nas = Objects.requireNonNullElse(request.nasAddress(), sender);
        try {
            return names.get(nas, (address, unused) -> CompletableFuture.supplyAsync(() -> lookUp(address), resolver))
                    .exceptionally(failure -> own);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.completedFuture(own);
        }
    }

    private Origin lookUp(InetAddress address) {
        String name = reverseLookUp.apply(address);
        boolean usable = Identity.isName(name) && !NetUtil.isValidIpV4Address(name) && name.length() <= Token.MAX_HOST;
        return usable ? Origin.nas(name, gateway) : own;
    }
}
