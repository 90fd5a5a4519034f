package io.r2d.radius.internal.server;

import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;

/** A server between a fake port and a recording handler, on a clock that tests move. No socket is opened. */
abstract class ServerFixture implements Port, RequestHandler<FakeClient> {
    static final InetSocketAddress NAS = new InetSocketAddress("192.0.2.1", 40_000);
    static final InetSocketAddress STRANGER = new InetSocketAddress("203.0.113.1", 40_000);
    static final String VECTOR = "0f403f9473978057bd83d5cb98f4227a";
    static final String USER = "01066e656d6f";
    static final Packet ACCEPT = Packet.of(Code.ACCESS_ACCEPT, List.of());

    private static final RadiusDictionary DICTIONARY = RadiusDictionary.builtIn();

    final List<Exchange<FakeClient>> exchanges = new ArrayList<>();
    final List<Discard> discards = new ArrayList<>();
    final List<String> answeredHere = new ArrayList<>();
    final List<byte[]> sent = new ArrayList<>();
    final List<InetSocketAddress> sentTo = new ArrayList<>();
    FakeClient client = FakeClient.named("campus");
    Service service = Service.BOTH;
    Duration now = Duration.ZERO;
    Consumer<Exchange<FakeClient>> onRequest = exchanges::add;

    final RadiusServer<FakeClient> server = new RadiusServer<>(
            address -> address.equals(STRANGER.getAddress()) ? null : client, DICTIONARY, this, () -> now.toNanos());

    boolean receive(byte[] wire) {
        return receive(wire, NAS);
    }

    boolean receive(byte[] wire, InetSocketAddress sender) {
        return server.receive(wire, sender, this);
    }

    Exchange<FakeClient> latest() {
        return exchanges.get(exchanges.size() - 1);
    }

    @Override
    public Service service() {
        return service;
    }

    @Override
    public ScheduledExecutorService loop() {
        throw new AssertionError("the server schedules nothing");
    }

    @Override
    public void send(byte[] reply, InetSocketAddress to) {
        sent.add(reply);
        sentTo.add(to);
    }

    @Override
    public void requested(Exchange<FakeClient> exchange) {
        onRequest.accept(exchange);
    }

    @Override
    public void discarded(Discard reason, InetSocketAddress sender, FakeClient from, String detail) {
        discards.add(reason);
    }

    @Override
    public void answered(FakeClient from, Code code, boolean repeated) {
        answeredHere.add(code + (repeated ? " again" : ""));
    }
}
