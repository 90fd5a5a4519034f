package io.r2d.gateway.internal.session;

import java.util.Arrays;

/**
 * Finds numbered slots by the hashes that they hold. Slots with hashes of one bucket are chained by number. The buckets
 * are there from the start and the slots grow by the page, so that no request ever waits for a rehash.
 */
final class HashIndex {
    static final int NONE = -1;

    private static final int PAGE_BITS = 11;
    private static final int PAGE = 1 << PAGE_BITS;

    private final int[] buckets;

    /** Zero in a slot that is empty. */
    private long[][] hashes = {};

    private int[][] next = {};
    private int pages;
    private int size;

    HashIndex(int expected) {
        buckets = new int[Integer.highestOneBit(Math.max(expected, 1))];
        Arrays.fill(buckets, NONE);
    }

    /** Makes the slots below that number usable. */
    void extendTo(int slots) {
        for (; pages << PAGE_BITS < slots; pages++) {
            if (pages == hashes.length) {
                hashes = Arrays.copyOf(hashes, 2 * pages + 1);
                next = Arrays.copyOf(next, hashes.length);
            }
            hashes[pages] = new long[PAGE];
            next[pages] = new int[PAGE];
        }
    }

    int find(long hash) {
        int slot = buckets[bucketOf(hash)];
        while (slot != NONE && hashAt(slot) != hash) {
            slot = after(slot);
        }
        return slot;
    }

    /** The slot must be empty, and no other may hold the hash, which is not zero. */
    void put(int slot, long hash) {
        hashes[slot >>> PAGE_BITS][slot & (PAGE - 1)] = hash;
        link(slot, buckets[bucketOf(hash)]);
        buckets[bucketOf(hash)] = slot;
        size++;
    }

    void clear(int slot) {
        long hash = hashAt(slot);
        if (hash == 0) {
            return;
        }
        int before = buckets[bucketOf(hash)];
        if (before == slot) {
            buckets[bucketOf(hash)] = after(slot);
        } else {
            while (after(before) != slot) {
                before = after(before);
            }
            link(before, after(slot));
        }
        hashes[slot >>> PAGE_BITS][slot & (PAGE - 1)] = 0;
        size--;
    }

    boolean isEmpty(int slot) {
        return hashAt(slot) == 0;
    }

    int size() {
        return size;
    }

    private int bucketOf(long hash) {
        return (int) (hash >>> 32) & (buckets.length - 1);
    }

    private long hashAt(int slot) {
        return hashes[slot >>> PAGE_BITS][slot & (PAGE - 1)];
    }

    private int after(int slot) {
        return next[slot >>> PAGE_BITS][slot & (PAGE - 1)];
    }

    private void link(int slot, int following) {
        next[slot >>> PAGE_BITS][slot & (PAGE - 1)] = following;
    }
}
