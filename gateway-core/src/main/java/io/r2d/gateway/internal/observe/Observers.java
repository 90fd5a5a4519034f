package io.r2d.gateway.internal.observe;

import io.r2d.gateway.internal.config.Config;
import java.util.stream.Stream;

/** Tells each of several observers, which may come and go at any time. */
public final class Observers implements Observer {
    /** An array, which is walked without allocating. */
    private volatile Observer[] all = {};

    public synchronized void add(Observer observer) {
        all = Stream.concat(Stream.of(all), Stream.of(observer)).toArray(Observer[]::new);
    }

    public synchronized void remove(Observer observer) {
        all = Stream.of(all).filter(other -> !other.equals(observer)).toArray(Observer[]::new);
    }

    @Override
    public void finished(Transaction transaction) {
        for (Observer observer : all) {
            observer.finished(transaction);
        }
    }

    @Override
    public void dropped(Drop drop) {
        for (Observer observer : all) {
            observer.dropped(drop);
        }
    }

    @Override
    public void answeredLocally(String client, boolean repeated) {
        for (Observer observer : all) {
            observer.answeredLocally(client, repeated);
        }
    }

    @Override
    public void peerUp(String host) {
        Stream.of(all).forEach(observer -> observer.peerUp(host));
    }

    @Override
    public void peerDown(String host, String why, boolean intended) {
        Stream.of(all).forEach(observer -> observer.peerDown(host, why, intended));
    }

    @Override
    public void configured(Config config) {
        Stream.of(all).forEach(observer -> observer.configured(config));
    }
}
