package io.r2d.gateway;

import io.r2d.gateway.internal.Station;
import io.r2d.gateway.internal.config.ConfigReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;

/** A running gateway. Safe on any thread. */
public final class Gateway implements AutoCloseable {
    private final Station station;

    private Gateway(Station station) {
        this.station = station;
    }

    /**
     * Starts a gateway, and returns when it is listening. Its peers may not be open yet: see {@link #isReady}.
     *
     * @throws IOException if an address cannot be bound
     */
    public static Gateway start(Path configuration) throws ConfigurationException, IOException {
        return new Gateway(Station.start(ConfigReader.read(configuration), List.of()));
    }

    /** The first address of {@code radius.auth}, with the real port if that was 0. */
    public InetSocketAddress authAddress() {
        return station.authAddress();
    }

    /** The first address of {@code radius.acct}, with the real port if that was 0. */
    public InetSocketAddress acctAddress() {
        return station.acctAddress();
    }

    /** Whether there is anywhere to send requests to. */
    public boolean isReady() {
        return station.isReady();
    }

    /** Reads the file again and applies it. If this throws, nothing has changed. */
    public void reload() throws ConfigurationException {
        station.reload();
    }

    /** Finishes the requests in flight, takes leave of the peers, and stops. */
    @Override
    public void close() {
        station.close();
    }
}
