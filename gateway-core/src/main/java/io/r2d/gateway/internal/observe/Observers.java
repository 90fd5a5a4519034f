package io.r2d.gateway.internal.observe;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Tells each of several observers, which may come and go at any time. */
public final class Observers implements Observer {
    private final List<Observer> all = new CopyOnWriteArrayList<>();

    public void add(Observer observer) {
        all.add(observer);
    }

    public void remove(Observer observer) {
        all.remove(observer);
    }

    @Override
    public void finished(Transaction transaction) {
        for (Observer observer : all) {
            observer.finished(transaction);
        }
    }

    @Override
    public void dropped(Drop drop) {
        all.forEach(observer -> observer.dropped(drop));
    }

    @Override
    public void answeredLocally(String client, boolean repeated) {
        all.forEach(observer -> observer.answeredLocally(client, repeated));
    }

    @Override
    public void peerUp(String host) {
        all.forEach(observer -> observer.peerUp(host));
    }

    @Override
    public void peerDown(String host, String why, boolean intended) {
        all.forEach(observer -> observer.peerDown(host, why, intended));
    }
}
