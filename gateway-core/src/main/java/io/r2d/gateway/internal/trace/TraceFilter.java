package io.r2d.gateway.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.r2d.gateway.internal.observe.Step;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.route.Glob;
import io.r2d.radius.internal.packet.Types;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Which transactions a listener wants. Each part is a glob, and empty for all. */
public final class TraceFilter implements Predicate<Transaction> {
    private static final Pattern SEPARATORS = Pattern.compile("[-:.]");

    private final Glob user;
    private final Glob station;
    private final Glob client;

    public TraceFilter(String user, String station, String client) {
        this.user = glob(user);
        this.station = glob(bare(station));
        this.client = glob(client);
    }

    @Override
    public boolean test(Transaction transaction) {
        return user.matches(transaction.user())
                && client.matches(transaction.client())
                && (station.pattern().equals("*") || station.matches(bare(stationOf(transaction))));
    }

    private static String stationOf(Transaction transaction) {
        for (Step step : transaction.steps()) {
            byte[] value = step instanceof Step.Radius radius ? radius.packet().first(Types.CALLING_STATION_ID) : null;
            if (value != null) {
                return new String(value, UTF_8);
            }
        }
        return "";
    }

    /** Every vendor punctuates a MAC address in its own way. */
    private static String bare(String station) {
        return SEPARATORS.matcher(station).replaceAll("");
    }

    private static Glob glob(String pattern) {
        return new Glob(pattern.isEmpty() ? "*" : pattern);
    }
}
