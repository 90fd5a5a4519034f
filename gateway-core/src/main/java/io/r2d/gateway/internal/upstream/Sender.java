package io.r2d.gateway.internal.upstream;

import io.netty.channel.EventLoop;
import io.netty.util.NetUtil;
import io.r2d.gateway.internal.observe.Drop;
import io.r2d.gateway.internal.observe.Label;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.radius.internal.client.Destination;
import io.r2d.radius.internal.client.RadiusClient;
import io.r2d.radius.internal.client.Response;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.transport.UdpSources;
import java.util.function.Consumer;

/** The gateway's one RADIUS client, with each packet noted in its transaction. To be used on its event loop only. */
public final class Sender {
    private final RadiusClient client;

    public Sender(EventLoop loop, RadiusDictionary dictionary, Observer observer) {
        client = new RadiusClient(
                new UdpSources(loop),
                dictionary,
                (reason, from) -> observer.dropped(
                        new Drop(Label.of(reason), NetUtil.toSocketAddressString(from), "", "", reason.advice())),
                System::nanoTime);
    }

    public void send(
            Packet request,
            String party,
            Destination to,
            long deadline,
            Transaction transaction,
            Consumer<Response> done) {
        transaction.add(new Step.Radius(true, party, to.address(), request));
        client.send(request, to, deadline, response -> {
            if (response instanceof Response.Replied replied) {
                transaction.add(new Step.Radius(false, party, to.address(), replied.reply()));
            }
            done.accept(response);
        });
    }

    RadiusClient client() {
        return client;
    }
}
