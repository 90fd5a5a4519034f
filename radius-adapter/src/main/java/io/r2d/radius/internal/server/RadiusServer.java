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
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns packets into exchanges: finds the client, checks the packet, and answers duplicates and Status-Server. */
public final class RadiusServer<C extends Client> implements StreamReceiver {
    /** How far, either way, the Event-Timestamp of a CoA-Request or Disconnect-Request may be off (RFC 5176 section 6.3). */
    public static final Duration REPLAY_WINDOW = Duration.ofMinutes(5);

    private final Function<InetAddress, @Nullable C> clients;
    private final Function<InetAddress, List<C>> sharing;
    private final RequestHandler<C> handler;
    private final Packing packing;
    private final ReplyCache replies;

    /** A request with such a timestamp is a duplicate for as long as the timestamp could let it in. */
    private final ReplyCache stampedReplies;

    private final Scrutiny scrutiny = new Scrutiny();

    public RadiusServer(
            Function<InetAddress, @Nullable C> clients,
            RadiusDictionary dictionary,
            RequestHandler<C> handler,
            LongSupplier nanoTime) {
        this(clients, address -> List.of(), dictionary, handler, nanoTime);
    }

    /** {@code sharing} gives all clients at an address, where only their secrets tell them apart. */
    public RadiusServer(
            Function<InetAddress, @Nullable C> clients,
            Function<InetAddress, List<C>> sharing,
            RadiusDictionary dictionary,
            RequestHandler<C> handler,
            LongSupplier nanoTime) {
        this.sharing = sharing;
        this.clients = clients;
        this.handler = handler;
        this.packing = new Packing(dictionary);
        this.replies = new ReplyCache(ReplyCache.LIFETIME, nanoTime);
        this.stampedReplies = new ReplyCache(REPLAY_WINDOW.multipliedBy(2), nanoTime);
    }

    @Override
    public boolean knows(InetAddress address) {
        return clients.apply(address) != null;
    }

    @Override
    public boolean admits(InetSocketAddress sender, Port port) {
        return admitted(sender, port) != null;
    }

    @Override
    public void refused(Discard reason, InetSocketAddress sender, String detail) {
        handler.discarded(reason, sender, clients.apply(sender.getAddress()), detail);
    }

    @Override
    public boolean receive(byte[] wire, InetSocketAddress sender, Port port) {
        C client = admitted(sender, port);
        if (client == null) {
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
                ? scrutiny.check(wire, request, client, sender.getAddress(), port.certificate() != null)
                : Discard.WRONG_CODE;
        if (reason == Discard.BAD_AUTHENTICATOR || reason == Discard.BAD_MESSAGE_AUTHENTICATOR) {
            for (C other : sharing.apply(sender.getAddress())) {
                if (scrutiny.check(wire, request, other, sender.getAddress(), port.certificate() != null) == null) {
                    client = other;
                    reason = null;
                    break;
                }
            }
        }
        if (reason != null) {
            handler.discarded(reason, sender, client, request.code().toString());
            // RFC 6613 section 2.6.4: these two leave a stream intact and trustworthy.
            return reason == Discard.WRONG_CODE || reason == Discard.NAS_ADDRESS_MISMATCH;
        }
        if (request.code() == Code.STATUS_SERVER) {
            answerStatus(request, client, sender, port);
        } else {
            serve(request, client, sender, port);
        }
        return true;
    }

    /** The sender's client; null, and reported, if there is none or it has not proved itself as it must. */
    private @Nullable C admitted(InetSocketAddress sender, Port port) {
        C client = clients.apply(sender.getAddress());
        CertificateNames certificate = port.certificate();
        if (client == null) {
            handler.discarded(Discard.UNKNOWN_CLIENT, sender, null, "");
        } else if (certificate == null && client.requiresTls()) {
            handler.discarded(Discard.TLS_REQUIRED, sender, client, "");
        } else if (certificate != null && !client.isNamedBy(certificate, sender.getAddress())) {
            handler.discarded(Discard.WRONG_CERTIFICATE, sender, client, certificate.toString());
        } else {
            return client;
        }
        return null;
    }

    /** RFC 5997 section 3. The answer depends on the port and is cheap to make, so it is not cached. */
    private void answerStatus(Packet request, C client, InetSocketAddress sender, Port port) {
        Code code = port.service() == Port.Service.ACCT ? Code.ACCOUNTING_RESPONSE : Code.ACCESS_ACCEPT;
        byte[] wire = encode(Packet.of(code, List.of()), request, client);
        if (wire == null) {
            handler.discarded(Discard.REPLY_TOO_LONG, sender, client, code.toString());
        } else {
            port.send(wire, sender);
            handler.answered(client, request.code(), false);
        }
    }

    private void serve(Packet request, C client, InetSocketAddress sender, Port port) {
        boolean stamped = port.service() == Port.Service.COA && request.has(Types.EVENT_TIMESTAMP);
        ReplyCache cache = stamped ? stampedReplies : replies;
        ReplyCache.Request key =
                stamped ? ReplyCache.Request.fromAnyPort(sender, request) : ReplyCache.Request.of(sender, request);
        byte[] earlier = cache.begin(key);
        if (earlier == null) {
            Exchange<C> exchange =
                    new Pending(cache, key, packing.unpack(request, client.secret()), client, sender, port);
            try {
                handler.requested(exchange);
            } catch (RuntimeException e) {
                // Otherwise every retransmission would wait for a reply that nobody is going to send.
                exchange.abandon();
                throw e;
            }
            return;
        }
        if (earlier.length == 0) {
            handler.discarded(
                    Discard.DUPLICATE_IN_FLIGHT, sender, client, request.code().toString());
        } else {
            port.send(earlier, sender);
            handler.answered(client, request.code(), true);
        }
    }

    /** The wire form of a plain reply, or null if it, or one of its attributes, is too long. */
    private byte @Nullable [] encode(Packet reply, Packet request, C client) {
        List<Attribute> plain = new ArrayList<>(reply.attributes().size() + 2);
        if (reply.code() != Code.ACCOUNTING_RESPONSE
                && (client.signReplies() || request.has(Types.EAP_MESSAGE) || reply.has(Types.EAP_MESSAGE))) {
            // First, so that a forger has no prefix to choose (CVE-2024-3596).
            plain.add(Signatures.placeholder());
        }
        for (Attribute attribute : reply.attributes()) {
            if (packing.wireLength(attribute) < 0) {
                return null;
            }
            // These two belong to one hop.
            if (!attribute.is(Types.MESSAGE_AUTHENTICATOR) && !attribute.is(Types.PROXY_STATE)) {
                plain.add(attribute);
            }
        }
        for (int i = request.start(Types.PROXY_STATE); i < request.attributes().size(); i++) {
            Attribute attribute = request.attributes().get(i);
            if (attribute.is(Types.PROXY_STATE)) {
                plain.add(attribute);
            }
        }
        List<Attribute> packed = packing.pack(plain, client.secret(), request.authenticator());
        if (PacketCodec.length(packed) > Packet.MAX_LENGTH) {
            return null;
        }
        return Signatures.signBlank(
                new Packet(reply.code(), request.identifier(), request.authenticator(), packed), client.secret());
    }

    private static Discard reasonFor(MalformedPacketException e) {
        return switch (e.fault()) {
            case PACKET_LENGTH -> Discard.BAD_LENGTH;
            case ATTRIBUTE_LENGTH -> Discard.BAD_ATTRIBUTE_LENGTH;
            case UNKNOWN_CODE -> Discard.WRONG_CODE;
        };
    }

    private final class Pending implements Exchange<C> {
        private final ReplyCache cache;
        private final ReplyCache.Request key;
        private final Packet request;
        private final C client;
        private final InetSocketAddress sender;
        private final Port port;
        private boolean ended;

        Pending(
                ReplyCache cache,
                ReplyCache.Request key,
                Packet request,
                C client,
                InetSocketAddress sender,
                Port port) {
            this.cache = cache;
            this.key = key;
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
            byte[] wire = encode(reply, request, client);
            if (wire == null) {
                abandon();
                handler.discarded(
                        Discard.REPLY_TOO_LONG, sender, client, reply.code().toString());
                return false;
            }
            ended = true;
            cache.answered(key, wire);
            port.send(wire, sender);
            return true;
        }

        @Override
        public void abandon() {
            if (!ended) {
                ended = true;
                cache.forget(key);
            }
        }
    }
}
