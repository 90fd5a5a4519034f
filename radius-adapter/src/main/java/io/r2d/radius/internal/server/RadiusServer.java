package io.r2d.radius.internal.server;

import io.r2d.radius.internal.dictionary.Packing;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.MalformedPacketException;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.PacketCodec;
import io.r2d.radius.internal.packet.Signatures;
import io.r2d.radius.internal.packet.Types;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns packets into exchanges: finds the client, checks the packet, and answers duplicates and Status-Server. */
public final class RadiusServer<C extends Client> implements Receiver {
    private final Function<InetAddress, @Nullable C> clients;
    private final RequestHandler<C> handler;
    private final Packing packing;
    private final ReplyCache replies;
    private final Scrutiny scrutiny = new Scrutiny();

    public RadiusServer(
            Function<InetAddress, @Nullable C> clients,
            RadiusDictionary dictionary,
            RequestHandler<C> handler,
            LongSupplier nanoTime) {
        this.clients = clients;
        this.handler = handler;
        this.packing = new Packing(dictionary);
        this.replies = new ReplyCache(nanoTime);
    }

    @Override
    public boolean knows(InetAddress address) {
        return clients.apply(address) != null;
    }

    @Override
    public boolean receive(byte[] wire, InetSocketAddress sender, Port port) {
        C client = clients.apply(sender.getAddress());
        if (client == null) {
            handler.discarded(Discard.UNKNOWN_CLIENT, sender, null, "");
            return false;
        }
        Packet request;
        try {
            request = PacketCodec.decode(wire);
        } catch (MalformedPacketException e) {
            handler.discarded(reasonFor(e), sender, client, Objects.toString(e.getMessage()));
            return false;
        }
        Discard reason = port.service().serves(request.code())
                ? scrutiny.check(wire, request, client, sender.getAddress())
                : Discard.WRONG_CODE;
        if (reason != null) {
            handler.discarded(reason, sender, client, request.code().toString());
            // RFC 6613 section 2.6.4: these two leave a stream intact and trustworthy.
            return reason == Discard.WRONG_CODE || reason == Discard.NAS_ADDRESS_MISMATCH;
        }
        serve(request, client, sender, port);
        return true;
    }

    private void serve(Packet request, C client, InetSocketAddress sender, Port port) {
        ReplyCache.Entry earlier = replies.begin(sender, request);
        if (earlier == null) {
            List<Attribute> plain = packing.unpack(request.attributes(), client.secret(), Signatures.vectorOf(request));
            Exchange<C> exchange = new Pending(request.withAttributes(plain), client, sender, port);
            if (request.code() == Code.STATUS_SERVER) {
                // RFC 5997 section 3
                Code code = port.service() == Port.Service.ACCT ? Code.ACCOUNTING_RESPONSE : Code.ACCESS_ACCEPT;
                exchange.reply(Packet.of(code, List.of()));
                handler.answered(client, request.code(), false);
            } else {
                handler.requested(exchange);
            }
            return;
        }
        byte[] reply = earlier.reply();
        if (reply == null) {
            handler.discarded(
                    Discard.DUPLICATE_IN_FLIGHT, sender, client, request.code().toString());
        } else {
            port.send(reply, sender);
            handler.answered(client, request.code(), true);
        }
    }

    private static Discard reasonFor(MalformedPacketException e) {
        return switch (e.fault()) {
            case PACKET_LENGTH -> Discard.BAD_LENGTH;
            case ATTRIBUTE_LENGTH -> Discard.BAD_ATTRIBUTE_LENGTH;
            case UNKNOWN_CODE -> Discard.WRONG_CODE;
        };
    }

    private final class Pending implements Exchange<C> {
        private final Packet request;
        private final C client;
        private final InetSocketAddress sender;
        private final Port port;

        Pending(Packet request, C client, InetSocketAddress sender, Port port) {
            this.request = request;
            this.client = client;
            this.sender = sender;
            this.port = port;
        }

        @Override
        public Packet request() {
            return request;
        }

        @Override
        public C client() {
            return client;
        }

        @Override
        public InetSocketAddress sender() {
            return sender;
        }

        @Override
        public ScheduledExecutorService loop() {
            return port.loop();
        }

        @Override
        public boolean reply(Packet reply) {
            List<Attribute> attributes = packing.pack(reply.attributes(), client.secret(), request.authenticator());
            if (isSigned(reply)) {
                // First, so that a forger has no prefix to choose (CVE-2024-3596).
                attributes.add(0, Signatures.placeholder());
            }
            for (Attribute attribute : request.attributes()) {
                if (attribute.is(Types.PROXY_STATE)) {
                    attributes.add(attribute);
                }
            }
            if (PacketCodec.length(attributes) > Packet.MAX_LENGTH) {
                abandon();
                handler.discarded(
                        Discard.REPLY_TOO_LONG, sender, client, reply.code().toString());
                return false;
            }
            byte[] wire = Signatures.sign(
                    new Packet(reply.code(), request.identifier(), request.authenticator(), attributes),
                    client.secret());
            replies.answered(sender, request, wire);
            port.send(wire, sender);
            return true;
        }

        @Override
        public void abandon() {
            replies.forget(sender, request);
        }

        private boolean isSigned(Packet reply) {
            return reply.code() != Code.ACCOUNTING_RESPONSE
                    && (client.signReplies() || request.has(Types.EAP_MESSAGE) || reply.has(Types.EAP_MESSAGE));
        }
    }
}
