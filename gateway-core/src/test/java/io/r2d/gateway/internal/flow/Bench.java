package io.r2d.gateway.internal.flow;

import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.cluster.Alone;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.delivery.Delivery;
import io.r2d.gateway.internal.delivery.Parcel;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Observers;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.gateway.internal.upstream.Errand;
import io.r2d.gateway.internal.upstream.Report;
import io.r2d.mappings.internal.Engine;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import io.r2d.radius.internal.radclient.RequestReader;
import io.r2d.radius.internal.radclient.TextException;
import io.r2d.radius.internal.server.Exchange;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** The flows with no socket: the test plays the NAS and the server, and moves the clock. */
public final class Bench {
    public static final String ALICE = "User-Name = alice@example.net";
    public static final String PAP = ALICE + ", User-Password = wonderland";
    static final Identity SERVER = new Identity("aaa.example.net", "example.net");
    private static final String CONFIGURATION = """
            identity: {host: gw.example.org, realm: example.org}
            radius:
              clients:
                - {name: campus, address: 192.0.2.0/28, secret: testing123, group: site}
                - {name: spare, address: 192.0.2.16, secret: testing123, group: site}
                - {name: other, address: 192.0.2.17, secret: testing123}
                - {name: plain, address: 192.0.2.18, secret: testing123, session-class: false, accounting-on-ends-sessions: false}
                - {name: named, address: 192.0.2.19, secret: testing123, origin-host: nas1.example.com}
                - {name: resolved, address: 192.0.2.20, secret: testing123, origin-host: dns}
            diameter:
              peers:
                - {host: aaa.example.net, connect: "127.0.0.1:3868"}
                - {host: bbb.example.net, connect: "127.0.0.1:3869"}
            """;

    final BlockingQueue<Runnable> loopTasks = new LinkedBlockingQueue<>();
    Executor resolver = Runnable::run;
    Function<InetAddress, String> names = InetAddress::getHostAddress;
    Admission admission = new Admission();
    private RadiusFront front;
    /** Whatever is added sees each finished transaction. */
    final Observers observers = new Observers();

    /** The names of the logins and records that have gone to the courier, in order. */
    final List<String> sent = new ArrayList<>();

    Shared shared;
    Origins origins;
    private final String base;
    private Config config;
    private final BiFunction<Config.Sessions, LongSupplier, SessionStore> stores;
    private final List<Message> strs = new ArrayList<>();
    private final List<Parcel> strParcels = new ArrayList<>();
    private SessionStore store;
    private Terminations terminations;
    private Trip current;
    private long now;
    private String client = "campus";
    private InetAddress sender;

    public Bench() {
        this("");
    }

    public Bench(String more) {
        this(more, SessionStore::new);
    }

    public Bench(String more, BiFunction<Config.Sessions, LongSupplier, SessionStore> stores) {
        this(CONFIGURATION, more, stores);
    }

    private Bench(String base, String more, BiFunction<Config.Sessions, LongSupplier, SessionStore> stores) {
        this.base = base;
        this.stores = stores;
        reload(more);
        restart();
    }

    /** With a RADIUS server called legacy, which the test plays too. */
    static Bench withLegacy(String more) {
        String server = "radius:\n  servers: [{name: legacy, auth: 192.0.2.99, acct: 192.0.2.99, secret: testing123}]";
        return new Bench(CONFIGURATION.replace("radius:", server), more, SessionStore::new);
    }

    void reload(String more) {
        try {
            config = ConfigReader.read(Path.of("bench.yaml"), base + more, Map.of());
        } catch (ConfigurationException e) {
            throw new AssertionError(e);
        }
        observers.configured(config);
    }

    /** Forgets everything, as a new process would. */
    public void restart() {
        Observer observer = new Observer() {
            @Override
            public void finished(Transaction transaction) {
                current.transaction = transaction;
                observers.finished(transaction);
            }
        };
        store = stores.apply(config.sessions(), () -> now);
        Alone alone = new Alone(store);
        terminations = new Terminations(store, alone, this::deliver, new Observer() {}, config.sessions());
        shared = new Shared(
                () -> config,
                new Engine(config.radius().dictionary()),
                store,
                alone,
                this::deliver,
                this::ask,
                terminations,
                admission,
                Attribute.of(Types.PROXY_STATE, "mark"),
                observer);
        origins = new Origins(config.identity(), task -> resolver.execute(task), address -> names.apply(address));
        front = new RadiusFront(shared, origins, null);
    }

    public SessionStore store() {
        return store;
    }

    /** Every STR so far. */
    public List<Message> strs() {
        return strs;
    }

    public List<String> ended() {
        return strs.stream().map(str -> str.text(KnownAvp.SESSION_ID)).toList();
    }

    List<Parcel> strParcels() {
        return strParcels;
    }

    /** Moves the clock with no housekeeping. */
    public void skip(long seconds) {
        now += TimeUnit.SECONDS.toNanos(seconds);
    }

    public void pass(long seconds) {
        skip(seconds);
        terminations.tick();
    }

    public Bench from(String name) {
        client = name;
        sender = null;
        return this;
    }

    Bench at(String address) {
        sender = NetUtil.createInetAddressFromIpAddressString(address);
        return this;
    }

    /** Sends a request in radclient's notation, and leaves it unanswered. */
    public Trip send(String text, Attribute... more) {
        Trip trip = receive(text, more);
        runLoop();
        return trip;
    }

    /** Takes the steps that wait, and those that they lead to. */
    void runLoop() {
        for (Runnable task = loopTasks.poll(); task != null; task = loopTasks.poll()) {
            task.run();
        }
    }

    /** The same as one request of a batch, which goes no further before {@link #runLoop}. */
    Trip receive(String text, Attribute... more) {
        ClientConfig asking = config.radius().clients().stream()
                .filter(each -> each.name().equals(client))
                .findFirst()
                .orElseThrow();
        List<Attribute> attributes = new ArrayList<>();
        try {
            attributes.addAll(new RequestReader(config.radius().dictionary())
                    .read(text, asking.secret())
                    .get(0)
                    .attributes());
        } catch (TextException e) {
            throw new AssertionError(e);
        }
        attributes.addAll(List.of(more));
        now++;
        current = new Trip(
                Packet.of(
                        text.contains("Acct-Status-Type") ? Code.ACCOUNTING_REQUEST : Code.ACCESS_REQUEST, attributes),
                asking,
                new InetSocketAddress(
                        sender != null ? sender : asking.networks().get(0).base(), 1024));
        front.requested(current);
        return current;
    }

    public Trip logIn(Avp... grants) {
        return send(PAP).answer(Result.SUCCESS, grants);
    }

    /** One of Alice's records, which the server stores. */
    public Trip account(String status, String text, Attribute... more) {
        return send(ALICE + ", Acct-Status-Type = " + status + (text.isEmpty() ? "" : ", " + text), more)
                .answer(Result.SUCCESS);
    }

    private void ask(Errand errand, Executor home, Consumer<Report> done) {
        current.errand = errand;
        current.reported = done;
    }

    private void deliver(Parcel parcel, Executor home, Consumer<Delivery> done) {
        Message message = parcel.address(
                SERVER.realm(), parcel.anchor() == null ? null : parcel.anchor().server());
        if (message.is(Command.SESSION_TERMINATION)) {
            strs.add(message);
            strParcels.add(parcel);
            done.accept(answered(SERVER, parcel, message, Result.SUCCESS));
        } else {
            sent.add(message.name());
            current.parcel = parcel;
            current.message = message;
            current.done = done;
        }
    }

    private static Delivery answered(Identity server, Parcel parcel, Message request, Result result, Avp... more) {
        Message answer =
                new LocalNode(server, List.of(), List.of(), Instant.EPOCH).answer(request, result, List.of(more));
        return new Delivery.Answered(answer, new Anchor(parcel.route(), server.host(), server));
    }

    /** One request: what went to the server, and what came back to the NAS. Each is null if there was none. */
    public final class Trip implements Exchange<ClientConfig> {
        Parcel parcel;
        Message message;
        Packet reply;
        Transaction transaction;
        boolean abandoned;
        Errand errand;
        private Consumer<Report> reported;
        private final Packet request;
        private final ClientConfig asking;
        private final InetSocketAddress source;
        private Consumer<Delivery> done;

        private Trip(Packet request, ClientConfig asking, InetSocketAddress source) {
            this.request = request;
            this.asking = asking;
            this.source = source;
        }

        public Trip answer(Result result, Avp... more) {
            return answerAs(SERVER, result, more);
        }

        Trip answerAs(Identity server, Result result, Avp... more) {
            return end(answered(server, parcel, message, result, more));
        }

        /** The RADIUS server's reply. */
        Trip replyWith(Code code, Attribute... attributes) {
            return report(new Report.Replied(Packet.of(code, List.of(attributes)), "legacy"));
        }

        Trip report(Report report) {
            current = this;
            reported.accept(report);
            return this;
        }

        Trip fail(Cause cause) {
            return end(new Delivery.Failed(cause, ""));
        }

        private Trip end(Delivery delivery) {
            current = this;
            done.accept(delivery);
            return this;
        }

        public String id() {
            return message.text(KnownAvp.SESSION_ID);
        }

        public long number() {
            return message.number(KnownAvp.ACCOUNTING_RECORD_NUMBER);
        }

        /** What a server tells records apart by. */
        public String key() {
            return id() + " #" + number();
        }

        public Attribute state() {
            return Attribute.of(Types.STATE, reply.first(Types.STATE));
        }

        public Attribute lastClass() {
            return reply.attributes().stream()
                    .filter(each -> each.is(Types.CLASS))
                    .reduce((first, second) -> second)
                    .orElseThrow();
        }

        @Override
        public Packet request() {
            return request;
        }

        @Override
        public ClientConfig client() {
            return asking;
        }

        @Override
        public InetSocketAddress sender() {
            return source;
        }

        @Override
        public ScheduledExecutorService loop() {
            return new ScheduledThreadPoolExecutor(0) {
                @Override
                public void execute(Runnable task) {
                    loopTasks.add(() -> {
                        now++;
                        current = Trip.this;
                        task.run();
                    });
                }
            };
        }

        @Override
        public boolean reply(Packet packet) {
            reply = packet;
            return true;
        }

        @Override
        public void abandon() {
            abandoned = true;
        }
    }
}
