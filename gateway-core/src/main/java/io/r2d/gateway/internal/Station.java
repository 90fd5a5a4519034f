package io.r2d.gateway.internal;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.r2d.diameter.internal.peer.LocalNode;
import io.r2d.diameter.internal.peer.PeerStatus;
import io.r2d.diameter.internal.peer.PeerTable;
import io.r2d.diameter.internal.transport.DiameterNode;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.admin.AdminServer;
import io.r2d.gateway.internal.admin.Api;
import io.r2d.gateway.internal.admin.Subject;
import io.r2d.gateway.internal.cluster.Cluster;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.config.Config.Listener;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.config.ServerConfig;
import io.r2d.gateway.internal.delivery.Courier;
import io.r2d.gateway.internal.delivery.PeerCourier;
import io.r2d.gateway.internal.flow.ChangeFlow;
import io.r2d.gateway.internal.flow.DiameterFront;
import io.r2d.gateway.internal.flow.Origins;
import io.r2d.gateway.internal.flow.RadiusFront;
import io.r2d.gateway.internal.flow.ServerFront;
import io.r2d.gateway.internal.flow.Shared;
import io.r2d.gateway.internal.flow.Terminations;
import io.r2d.gateway.internal.loop.Loops;
import io.r2d.gateway.internal.metrics.History;
import io.r2d.gateway.internal.metrics.Metrics;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Observers;
import io.r2d.gateway.internal.observe.ProblemLog;
import io.r2d.gateway.internal.observe.TransactionLog;
import io.r2d.gateway.internal.session.Guests;
import io.r2d.gateway.internal.session.Session;
import io.r2d.gateway.internal.session.SessionStore;
import io.r2d.gateway.internal.shadow.Findings;
import io.r2d.gateway.internal.shadow.Trials;
import io.r2d.gateway.internal.spool.Spool;
import io.r2d.gateway.internal.upstream.Sender;
import io.r2d.gateway.internal.upstream.ServerPool;
import io.r2d.radius.internal.dictionary.RadiusDictionary;
import io.r2d.radius.internal.server.Port.Service;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running gateway: wires the parts together, and starts, reloads and stops them in the right order. */
public final class Station implements Subject, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Station.class);

    private static final Duration INTERFACE_CHECK = Duration.ofSeconds(30);
    private static final int RESOLVERS = 4;
    private static final int MAX_LOOKUPS = 1024;

    private final Config started;
    private final Observers observers = new Observers();
    private final Metrics metrics = new Metrics();
    private final History history = new History(metrics, System::nanoTime);
    private final EventLoopGroup loops;
    private final ScheduledExecutorService housekeeping =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("r2d-housekeeping", true));
    private final ExecutorService resolver = new ThreadPoolExecutor(
            RESOLVERS,
            RESOLVERS,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_LOOKUPS),
            new DefaultThreadFactory("r2d-dns", true));
    private final SessionStore sessions;
    private final DiameterNode node;
    /** The loop that owns the Diameter connections and the RADIUS client. */
    private final EventLoop hub;

    private final Shared shared;
    private final ServerPool servers;
    private final Guests guestSessions;
    private final ChangeFlow changes;
    private final Storage storage;
    private final Origins origins;
    private final Trials trials;
    private final RadiusPorts ports = new RadiusPorts();
    private volatile Config config;
    private volatile boolean serving;
    private @Nullable AdminServer admin;
    private @Nullable InetSocketAddress diameterAddress;
    private boolean closed;

    private Station(Config config, List<Observer> guests) {
        this.started = config;
        this.config = config;
        observers.add(new ProblemLog(System::nanoTime));
        observers.add(new TransactionLog());
        observers.add(metrics);
        guests.forEach(observers::add);
        observers.configured(config);
        loops = Loops.start("r2d-io", config.limits().threads());
        sessions = new SessionStore(config.sessions(), System::nanoTime);
        hub = loops.next();
        LocalNode local = new LocalNode(
                config.identity(),
                config.diameter().applications(),
                config.diameter().advertised(),
                Instant.now());
        Sender sender = new Sender(hub, config.radius().dictionary(), observers);
        servers = new ServerPool(hub, sender, this::config);
        guestSessions = new Guests(config.sessions(), System::nanoTime);
        Courier courier = new PeerCourier(
                hub, this::peerTable, local, () -> config().diameter().timeout());
        storage = new Storage(this::config, sessions, metrics);
        shared = Shared.of(this::config, sessions, storage.cluster(), courier, servers, observers);
        origins = new Origins(config.identity(), resolver, InetAddress::getCanonicalHostName);
        trials = new Trials(shared, origins, metrics);
        trials.configured(config);
        observers.add(trials);
        changes = new ChangeFlow(shared, sender, hub);
        node = new DiameterNode(local, new DiameterFront(local, shared, changes, guestSessions, hub), hub);
    }

    /** Fails with a message that is fit to show if an address cannot be bound. */
    public static Station start(Config config, List<Observer> observers) throws IOException {
        Station station = new Station(config, observers);
        try {
            station.open();
            return station;
        } catch (IOException | RuntimeException e) {
            station.close();
            throw e;
        }
    }

    @Override
    public Config config() {
        return config;
    }

    public InetSocketAddress authAddress() {
        return ports.first(Service.AUTH);
    }

    public InetSocketAddress acctAddress() {
        return ports.first(Service.ACCT);
    }

    public InetSocketAddress coaAddress() {
        return ports.first(Service.COA);
    }

    /** Only if there is a {@code diameter.listen}. */
    public InetSocketAddress diameterAddress() {
        return Objects.requireNonNull(diameterAddress);
    }

    @Override
    public boolean isAlive(ServerConfig server) {
        return servers.isAlive(server);
    }

    @Override
    public long guests() {
        return guestSessions.size();
    }

    @Override
    public CompletableFuture<ChangeFlow.Effect> disconnect(Session session) {
        return changes.disconnect(session);
    }

    public InetSocketAddress adminAddress() {
        return Objects.requireNonNull(admin).address();
    }

    public Metrics metrics() {
        return metrics;
    }

    @Override
    public List<PeerStatus> peers() {
        return node.statuses();
    }

    @Override
    public int inFlight() {
        return shared.admission().inFlight();
    }

    @Override
    public Cluster cluster() {
        return storage.cluster();
    }

    @Override
    public @Nullable Spool spool() {
        return storage.spool();
    }

    @Override
    public Findings.@Nullable Report shadow() {
        return trials.report();
    }

    @Override
    public boolean isReady() {
        return serving
                && (!config.radius().servers().isEmpty()
                        || node.statuses().stream().anyMatch(peer -> peer.phase() == PeerStatus.Phase.OPEN));
    }

    /** Validates the whole file first, so a bad one changes nothing. Requests in flight finish as they began. */
    @Override
    public synchronized void reload() throws ConfigurationException {
        Config written;
        Config next;
        try {
            written = ConfigReader.read(started.file());
            next = withFirstDictionary(written);
        } catch (ConfigurationException e) {
            metrics.reloaded(false);
            LOG.error("Not reloaded; the old configuration stays in force: {}", e.getMessage());
            throw e;
        }
        if (closed) {
            return;
        }
        next.warnings().forEach(LOG::warn);
        started.needsRestart(written).forEach(key -> LOG.warn("The change to {} takes effect at the next start", key));
        node.configure(next.diameter().peers(), () -> config = next);
        observers.configured(next);
        metrics.reloaded(true);
        LOG.info("Reloaded {}", next.file());
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        serving = false;
        shared.admission().close();
        long deadline =
                System.nanoTime() + config.diameter().timeout().plusSeconds(1).toNanos();
        while (shared.admission().inFlight()
                                + shared.terminations().outstanding()
                                + trials.inFlight()
                                + storage.windDown()
                        > 0
                && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
        }
        housekeeping.shutdownNow();
        resolver.shutdownNow();
        storage.close();
        node.close();
        ports.close();
        if (admin != null) {
            admin.close();
        }
        Loops.stop(loops);
    }

    /** Packets are unpacked by the dictionary of the start, so routes and masks must go by it too. */
    private Config withFirstDictionary(Config written) throws ConfigurationException {
        RadiusDictionary first = started.radius().dictionary();
        try {
            return written.radius().dictionary().equals(first) ? written : ConfigReader.read(written.file(), first);
        } catch (ConfigurationException e) {
            throw new ConfigurationException(e.getMessage() + " (the change to radius.dictionaries needs a restart)");
        }
    }

    private void open() throws IOException {
        started.warnings().forEach(LOG::warn);

        RadiusFront front = new RadiusFront(shared, origins, storage.openSpool(shared));
        Api api = new Api(this, sessions, observers, metrics, history);
        admin = Binding.bind(started.admin().listener(), address -> new AdminServer(address, api));
        LOG.info("admin.listen listens on {}", NetUtil.toSocketAddressString(adminAddress()));
        ports.open(() -> config().radius(), loops, front, hub, new ServerFront(shared, guestSessions, hub));
        node.configure(started.diameter().peers());
        Listener listener = started.diameter().listener();
        if (listener != null) {
            InetSocketAddress bound = Binding.bind(
                    listener,
                    address -> node.listen(
                            address,
                            () -> Optional.ofNullable(config().diameter().listenerTls())));
            diameterAddress = bound;
            LOG.info("{} listens on {}", listener.key(), NetUtil.toSocketAddressString(bound));
        }
        storage.start();
        every(Terminations.TICK, shared.terminations()::tick);
        every(Terminations.TICK, trials::sweep);
        every(History.PERIOD, history::sample);
        every(INTERFACE_CHECK, ports::followInterfaces);
        serving = true;
    }

    private PeerTable peerTable() {
        return node.peers();
    }

    private void every(Duration period, Runnable chore) {
        Runnable guarded = () -> {
            try {
                chore.run();
            } catch (RuntimeException e) {
                // An exception would end the schedule.
                LOG.error("Housekeeping failed", e);
            }
        };
        housekeeping.scheduleWithFixedDelay(guarded, period.toNanos(), period.toNanos(), TimeUnit.NANOSECONDS);
    }
}
