package io.r2d.harness.internal.aka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The subscriptions by IMSI, and the sequence number that each has reached. For one thread. */
public final class AuthenticationCentre {
    /** With the separation bit, which AKA' demands (RFC 5448 section 3.3). */
    private static final int AMF = 0x8000;

    private final Map<String, Subscription> subscriptions = new HashMap<>();
    private final Map<String, Long> sequences = new HashMap<>();

    public AuthenticationCentre(List<Subscription> all) {
        all.forEach(subscription -> subscriptions.put(subscription.imsi(), subscription));
    }

    public @Nullable Subscription find(String imsi) {
        return subscriptions.get(imsi);
    }

    public Quintet next(Subscription user) {
        return user.secret().quintet(Primitives.randomBlock(), sequences.merge(user.imsi(), 1L, Long::sum), AMF);
    }

    /** TS 33.102 section 6.3.5. */
    void resynchronize(Subscription user, byte[] rand, byte[] auts) throws AkaException {
        long reached = auts.length > Milenage.SQN ? user.secret().sequenceInAuts(rand, auts) : -1;
        if (reached < 0) {
            throw new AkaException("AT_AUTS is wrong");
        }
        sequences.merge(user.imsi(), reached, Math::max);
    }
}
