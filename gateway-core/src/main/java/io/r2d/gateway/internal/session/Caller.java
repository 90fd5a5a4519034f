package io.r2d.gateway.internal.session;

import io.r2d.gateway.internal.config.ClientConfig;
import io.r2d.mappings.internal.Origin;
import io.r2d.radius.internal.packet.Packet;
import io.r2d.radius.internal.packet.Types;
import java.net.InetAddress;

/** A request, and who it is from and about. The user is empty if the request names none. */
public record Caller(Packet request, ClientConfig client, InetAddress address, Origin origin, String user) {
    Nas nas() {
        return Nas.of(request, client, address);
    }

    String station() {
        return Nas.part(request, Types.CALLING_STATION_ID);
    }
}
