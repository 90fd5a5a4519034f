package io.r2d.gateway.internal.admin;

import io.r2d.diameter.internal.peer.PeerStatus;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.Config;
import java.util.List;

/** The gateway, as the admin routes see it. Safe on any thread. */
public interface Subject {
    /** The configuration in force. */
    Config config();

    boolean isReady();

    List<PeerStatus> peers();

    int inFlight();

    void reload() throws ConfigurationException;
}
