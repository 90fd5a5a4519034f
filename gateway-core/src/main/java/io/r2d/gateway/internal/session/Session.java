package io.r2d.gateway.internal.session;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.gateway.internal.route.Anchor;
import io.r2d.mappings.internal.Context;
import io.r2d.mappings.internal.Origin;
import io.r2d.mappings.internal.RecordType;
import io.r2d.mappings.internal.Reply;
import io.r2d.mappings.internal.Verdict;
import io.r2d.mappings.internal.sim.Facts;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One Diameter session. Its requests may come by several event loops, so its state is behind its own lock. */
public final class Session {
    /** How far the login has come. */
    public enum Stage {
        /** Known by its accounting alone: it never logged in through a gateway. */
        ACCOUNTING,
        CHALLENGED,
        ONLINE,
        /** The server has refused to renew it or has had it disconnected, and the Stop has yet to come. */
        REFUSED,
        ENDED
    }

    static final long NEVER = Long.MAX_VALUE;

    /** Bytes of heap for a session's own objects, its ledger and its place in the table. */
    private static final int OVERHEAD = 500;

    private final Nas nas;
    private final Origin origin;
    /** The Session-Id in the Class of its records, if that is not its own; otherwise empty. */
    private final String parent;

    // From here on, what SessionForm stores. Nothing else reaches past the methods.
    String client;
    InetAddress source;
    /** Read without the lock, and replaced under it. See {@link Dossier}. */
    volatile byte[] dossier;

    /** The name that the server gave the user; may be empty. */
    String alias = "";

    private final int application;
    Stage stage;
    boolean conversing;
    boolean accepted;
    boolean stateless;
    boolean disconnected;

    /** It was taken up from a token, so record numbers may have been given that this gateway does not know of. */
    boolean resumed;

    /** The Session-Id of the session that had the same Acct-Session-Id before; may be empty. */
    String predecessor = "";

    byte @Nullable [] serverState;

    @Nullable
    Anchor login;

    @Nullable
    Anchor accounting;

    @Nullable
    Ledger ledger;

    Facts facts = Facts.NONE;
    Facts unverified = Facts.NONE;

    long lastSeen;
    long runsOutAt = NEVER;

    /** It has ended, and nobody has yet undertaken to send its STR. */
    boolean owesStr;

    // These three are the cache's, and guarded by the table's lock.
    int place = SessionTable.NO_PLACE;
    byte nextHandle;

    /** It is due in the table when its granted time ends, not when it has been idle for too long. */
    boolean dueByGrant;

    private Replicas.@Nullable Standing standing;

    Session(String id, String parent, Nas nas, Caller caller, int application, Stage stage) {
        this(id, parent, nas, caller.origin(), application, caller.client().name(), caller.address(), caller.user());
        this.stage = stage;
    }

    Session(
            String id,
            String parent,
            Nas nas,
            Origin origin,
            int application,
            String client,
            InetAddress source,
            String user) {
        this.parent = parent;
        this.nas = nas;
        this.origin = origin;
        this.application = application;
        this.client = client;
        this.source = source;
        this.dossier = Dossier.of(id, user);
        this.stage = Stage.ACCOUNTING;
    }

    public String id() {
        return Dossier.id(dossier);
    }

    public Origin origin() {
        return origin;
    }

    public boolean belongsTo(ClientConfig other) {
        return nas.group().equals(other.group());
    }

    /** The name of the client that spoke for it last. */
    public synchronized String client() {
        return client;
    }

    public synchronized InetAddress source() {
        return source;
    }

    public String user() {
        return Dossier.user(dossier);
    }

    public int application() {
        return application;
    }

    public synchronized Stage stage() {
        return stage;
    }

    /** Whether the server waits for the response to a challenge, be it in a first login or a later one. */
    public synchronized boolean isConversing() {
        return conversing;
    }

    /** Whether this gateway has itself seen the server accept, and nothing has ended the session since. */
    public synchronized boolean isAuthenticated() {
        return accepted && stage == Stage.ONLINE;
    }

    /** Whether a request under that name is about this session's user. One that gives no name is. */
    public synchronized boolean isKnownAs(String name) {
        return name.isEmpty() || name.equals(user()) || name.equals(alias);
    }

    public synchronized @Nullable Anchor loginAnchor() {
        return login;
    }

    public synchronized @Nullable Anchor accountingAnchor() {
        return accounting != null ? accounting : login;
    }

    public List<byte[]> serverClasses() {
        return Dossier.classes(dossier);
    }

    /** The attributes by which the NAS knows the session, the latest of each type. */
    public List<Attribute> identification() {
        return Identification.unpack(Dossier.identification(dossier));
    }

    public Context context(ClientConfig asking, boolean withState) {
        return context(asking.charset(), asking.sessionClass(), withState);
    }

    public synchronized Context context(Charset charset, boolean sessionClass, boolean withState) {
        return new Context(charset, sessionClass, user(), withState ? serverState : null, serverClasses());
    }

    /** Ends the session. True at most once, and only if a server keeps state for it: then it owes an STR. */
    public synchronized boolean end() {
        boolean due = stage != Stage.ENDED && stage != Stage.ACCOUNTING && !stateless;
        stage = Stage.ENDED;
        conversing = false;
        runsOutAt = NEVER;
        owesStr |= due;
        return due;
    }

    /** True for the one caller who is to send the STR. */
    public synchronized boolean claimStr() {
        boolean owed = owesStr;
        owesStr = false;
        return owed;
    }

    /** Whoever claimed the STR cannot send it, so the next Stop may. */
    public synchronized void returnStr() {
        owesStr = true;
    }

    /** For a session that is known by its Class alone: what the first record tells about its login. */
    public synchronized void recall(@Nullable Anchor anchor, List<byte[]> classes) {
        login = login == null ? anchor : login;
        dossier = serverClasses().isEmpty() ? Dossier.withClasses(dossier, classes) : dossier;
    }

    /**
     * Takes an RAR as the server's word that the session is logged in, which a Class alone does not prove. False if there
     * is no login that could be renewed.
     */
    public synchronized boolean invite(String peer, Message request) {
        Anchor earlier = login != null ? login : accounting;
        if (stage != Stage.ONLINE || earlier == null) {
            return false;
        }
        if (login == null || login.via().isEmpty()) {
            login = new Anchor(earlier.route(), peer, Identity.originOf(request));
        }
        Avp state = request.first(KnownAvp.STATE);
        serverState = state == null || state.value().length > Packet.MAX_LENGTH ? serverState : state.value();
        accepted = true;
        return true;
    }

    /** Whether the server has refused its first login, so that nothing more will come of it. */
    public synchronized boolean isStillborn() {
        return stage == Stage.CHALLENGED && !conversing;
    }

    /** Whether it has had no accounting record yet. */
    public synchronized boolean awaitsRecord() {
        return ledger == null;
    }

    /** Whether the NAS has confirmed a Disconnect-Request. */
    public synchronized boolean wasDisconnected() {
        return disconnected;
    }

    synchronized void disconnect(long until) {
        if (stage != Stage.ENDED) {
            disconnected = true;
            stage = stage == Stage.ONLINE ? Stage.REFUSED : stage;
            runsOutAt = Math.min(runsOutAt, until);
        }
    }

    /** What was said in the SIM-based logins that the server has accepted. */
    public synchronized Facts facts() {
        return facts;
    }

    /** The same, and what has been said since in a login that is under way. */
    public synchronized Facts factsSoFar() {
        return facts.then(unverified);
    }

    public synchronized void heard(Facts said, Verdict verdict) {
        facts = verdict == Verdict.ACCEPTED ? facts.then(said) : facts;
        unverified = verdict == Verdict.CHALLENGED ? said : Facts.NONE;
    }

    public synchronized void recordedBy(Anchor anchor) {
        if (!anchor.equals(accountingAnchor())) {
            accounting = anchor;
        }
    }

    synchronized void answered(Caller caller, Reply reply, Anchor anchor, boolean keepsNoState, long until) {
        conversing = reply.verdict() == Verdict.CHALLENGED;
        serverState = reply.serverState();
        if (reply.verdict() == Verdict.REJECTED) {
            // Whoever refused, the STR is owed to the server that accepted, on the terms that it set.
            stage = stage == Stage.ONLINE ? Stage.REFUSED : stage;
            return;
        }
        login = anchor;
        // Being challenged proves nothing, so it cannot put another name on a session that is online.
        if (!caller.user().isEmpty()
                && (!accepted || reply.verdict() == Verdict.ACCEPTED)
                && !caller.user().equals(user())) {
            alias = "";
            dossier = Dossier.withUser(dossier, caller.user());
        }
        stateless = conversing ? stateless : keepsNoState;
        if (!reply.serverClasses().isEmpty()) {
            dossier = Dossier.withClasses(dossier, reply.serverClasses());
        }
        if (reply.verdict() == Verdict.ACCEPTED) {
            accept(reply, until);
        } else if (conversing) {
            runsOutAt = stage == Stage.CHALLENGED ? until : Math.max(runsOutAt, until);
        }
    }

    private void accept(Reply reply, long until) {
        stage = stage == Stage.ENDED ? stage : Stage.ONLINE;
        accepted = true;
        alias = reply.user().isEmpty() || reply.user().equals(user()) ? alias : reply.user();
        runsOutAt = until;
        // Of the reply only the address counts: the NAS need not take the name that the server gives.
        for (Attribute attribute : reply.packet().attributes()) {
            if (attribute.is(Types.FRAMED_IP_ADDRESS)) {
                dossier = Dossier.identifiedBy(dossier, List.of(attribute));
            }
        }
    }

    synchronized void seen(Caller caller, InetAddress from, long now) {
        client = caller.client().name();
        source = from;
        dossier = Dossier.identifiedBy(dossier, caller.request().attributes());
        lastSeen = now;
    }

    synchronized void inherit(Session other) {
        dossier = Dossier.withClasses(dossier, other.serverClasses());
        facts = other.facts();
        login = other.accountingAnchor();
    }

    /** Takes on all that can change from a later copy of itself, which no other thread has. */
    synchronized Session become(Session later) {
        client = later.client;
        source = later.source;
        alias = later.alias;
        stage = later.stage;
        conversing = later.conversing;
        accepted = later.accepted;
        stateless = later.stateless;
        disconnected = later.disconnected;
        resumed = later.resumed;
        predecessor = later.predecessor;
        serverState = later.serverState;
        // What was recalled from a Class may not have been stored yet.
        dossier = later.serverClasses().isEmpty() ? Dossier.withClasses(later.dossier, serverClasses()) : later.dossier;
        login = later.login == null ? login : later.login;
        accounting = later.accounting;
        ledger = later.ledger;
        facts = later.facts;
        unverified = later.unverified;
        lastSeen = later.lastSeen;
        runsOutAt = later.runsOutAt;
        owesStr = later.owesStr;
        return this;
    }

    /** Keeps what its records told. Its login may have been renewed or refused since the last of them. */
    synchronized void forgetLogin() {
        accepted = false;
        conversing = false;
        serverState = null;
        runsOutAt = NEVER;
    }

    /** About how many bytes of heap it holds. NAS and server decide most of that. */
    synchronized int footprint() {
        return OVERHEAD
                + dossier.length
                + alias.length()
                + nas.identifier().length()
                + (serverState == null ? 0 : serverState.length);
    }

    /** Whether it has ended and owes nothing. */
    synchronized boolean isFinished() {
        return stage == Stage.ENDED && !owesStr;
    }

    synchronized void markResumed() {
        resumed = true;
    }

    public synchronized String predecessor() {
        return predecessor;
    }

    synchronized void follow(Session earlier) {
        predecessor = earlier.id();
    }

    Nas nas() {
        return nas;
    }

    String parent() {
        return parent.isEmpty() ? id() : parent;
    }

    synchronized long lastSeen() {
        return lastSeen;
    }

    synchronized long runsOutAt() {
        return runsOutAt;
    }

    synchronized @Nullable Ledger ledger() {
        return ledger;
    }

    synchronized Ledger ledger(Entry first) {
        if (ledger == null) {
            ledger = new Ledger(first.id(), resumed || (stage != Stage.ACCOUNTING && first.type() != RecordType.START));
            if (stage == Stage.CHALLENGED) {
                // The record has its Class, so the conversation renews a login that was accepted elsewhere.
                stage = Stage.ONLINE;
                runsOutAt = NEVER;
            }
        }
        return ledger;
    }

    /** Guarded by {@link Replicas}. */
    Replicas.Standing standing() {
        if (standing == null) {
            standing = new Replicas.Standing();
        }
        return standing;
    }
}
