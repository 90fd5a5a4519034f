package io.r2d.gateway.internal.session;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the sessions lie. Each has a numbered place, and all that the table knows of it is numbers in arrays. A general
 * cache adds three linked objects for each entry, and the collector stops the gateway while it copies them. For one
 * thread at a time.
 */
final class SessionTable {
    static final int NO_PLACE = -1;

    /** A login's two names, each by station and by Acct-Session-Id, and its records' latest handles. */
    static final int MAX_HANDLES = 6;

    /** Keeps the numbers of the index's slots within an int. So many sessions need over 100 GB. */
    static final int MAX_PLACES = 1 << 28;

    /** How many sessions are compared to find the one that makes room. */
    private static final int SAMPLE = 64;

    private static final int PAGE_BITS = 8;
    private static final int PAGE = 1 << PAGE_BITS;

    /** Each place's slots in the index: its Session-Id's, then its handles'. */
    private static final int SLOTS = 1 + MAX_HANDLES;

    private final HashIndex index;
    private final List<Page> pages = new ArrayList<>();

    /** The place that was vacated last. Instead of a rank it has the one that was vacated before it. */
    private int vacant = NO_PLACE;

    private int places;
    private int size;
    private long weight;
    private int hand;

    private static final class Page {
        private final @Nullable Session[] sessions = new Session[PAGE];
        private final long[] due = new long[PAGE];
        private final int[] weights = new int[PAGE];
        private final int[] ranks = new int[PAGE];

        /** Nothing here is due sooner. */
        private long earliest = Session.NEVER;

        Page() {
            Arrays.fill(due, Session.NEVER);
        }
    }

    /** At most {@link #MAX_PLACES} are expected. */
    SessionTable(int expected) {
        index = new HashIndex(4 * expected);
    }

    /** By the hash of its Session-Id or of a handle. */
    @Nullable
    Session find(long hash) {
        int slot = index.find(hash);
        return slot == HashIndex.NONE ? null : pageOf(slot / SLOTS).sessions[slot / SLOTS % PAGE];
    }

    /** Gives a place to a session that has none, and takes out any other with its Session-Id. */
    void add(Session session, long idHash) {
        Session replaced = find(idHash);
        if (replaced != null) {
            remove(replaced);
        }
        int place = vacant == NO_PLACE ? places++ : vacant;
        vacant = vacant == NO_PLACE ? NO_PLACE : pageOf(place).ranks[place % PAGE];
        size++;
        if (place == pages.size() * PAGE) {
            pages.add(new Page());
            index.extendTo(pages.size() * PAGE * SLOTS);
        }
        session.place = place;
        pageOf(place).sessions[place % PAGE] = session;
        index.put(place * SLOTS, idHash);
    }

    /** Says of a session with a place when it expires, how much room it takes, and how much it deserves to stay. */
    void rate(Session session, long due, int newWeight, int rank) {
        Page page = pageOf(session.place);
        int at = session.place % PAGE;
        weight += newWeight - page.weights[at];
        page.weights[at] = newWeight;
        page.ranks[at] = rank;
        page.due[at] = due;
        page.earliest = Math.min(page.earliest, due);
    }

    void remove(Session session) {
        if (session.place != NO_PLACE) {
            removeHandles(session);
            rate(session, Session.NEVER, 0, vacant);
            index.clear(session.place * SLOTS);
            pageOf(session.place).sessions[session.place % PAGE] = null;
            vacant = session.place;
            size--;
            session.place = NO_PLACE;
        }
    }

    /** Takes the handle from any session that has it. Past the limit it replaces this session's own in turn. */
    void addHandle(Session session, long hash) {
        int held = index.find(hash);
        if (session.place == NO_PLACE || (held != HashIndex.NONE && held / SLOTS == session.place)) {
            return;
        }
        if (held != HashIndex.NONE) {
            index.clear(held);
        }
        int first = session.place * SLOTS + 1;
        int turn = session.nextHandle;
        for (int tried = 0; tried < MAX_HANDLES && !index.isEmpty(first + turn); tried++) {
            turn = (turn + 1) % MAX_HANDLES;
        }
        int slot = first + turn;
        session.nextHandle = (byte) ((turn + 1) % MAX_HANDLES);
        index.clear(slot);
        index.put(slot, hash);
    }

    void removeHandles(Session session) {
        for (int i = 1; i < SLOTS && session.place != NO_PLACE; i++) {
            index.clear(session.place * SLOTS + i);
        }
    }

    boolean isDue(Session session, long now) {
        return session.place != NO_PLACE && pageOf(session.place).due[session.place % PAGE] <= now;
    }

    int pageCount() {
        return pages.size();
    }

    /** The first page from that one on which may have a session that is due, or {@link #pageCount}. */
    int nextPageDue(int from, long now) {
        int number = from;
        while (number < pages.size() && pages.get(number).earliest > now) {
            number++;
        }
        return number;
    }

    /** A page's sessions that are due, or else those that are not. */
    List<Session> onPage(int number, long now, boolean due) {
        Page page = pages.get(number);
        List<Session> found = new ArrayList<>();
        long earliest = Session.NEVER;
        for (int at = 0; at < PAGE; at++) {
            earliest = Math.min(earliest, page.due[at]);
            Session session = (page.due[at] <= now) == due ? page.sessions[at] : null;
            if (session != null) {
                found.add(session);
            }
        }
        page.earliest = earliest;
        return found;
    }

    /**
     * The lowest in rank of a sample, other than the one that is spared. Neighbours tend to be alike, so the sample is
     * spread over the whole table, and each one lies next to the last. There must be two sessions.
     */
    Session leastDeserving(Session spared) {
        int stride = (places + SAMPLE - 1) / SAMPLE;
        Session least = null;
        int lowest = Integer.MAX_VALUE;
        while (least == null) {
            hand = (hand + 1) % stride;
            for (int place = hand; place < places; place += stride) {
                Page page = pageOf(place);
                if (page.ranks[place % PAGE] < lowest && page.sessions[place % PAGE] != null && place != spared.place) {
                    least = page.sessions[place % PAGE];
                    lowest = page.ranks[place % PAGE];
                }
            }
        }
        return least;
    }

    int size() {
        return size;
    }

    long weight() {
        return weight;
    }

    int handleCount() {
        return index.size() - size();
    }

    private Page pageOf(int place) {
        return pages.get(place >>> PAGE_BITS);
    }
}
