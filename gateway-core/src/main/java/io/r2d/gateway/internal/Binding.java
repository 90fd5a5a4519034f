package io.r2d.gateway.internal;

import io.netty.util.NetUtil;
import io.r2d.gateway.internal.config.Config.Listener;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Objects;

/** Opens something on a configured address. */
interface Binding<T> {
    T open(InetSocketAddress address) throws IOException;

    /** A failure names the key, the address and the likely cure. */
    static <T> T bind(Listener listener, Binding<T> binding) throws IOException {
        try {
            return binding.open(listener.address());
        } catch (IOException e) {
            String system = Objects.toString(e.getMessage()).toLowerCase(Locale.ROOT);
            String why = e.getMessage();
            if (system.contains("in use")) {
                why = "the address is in use; stop the other program, or choose another port";
            } else if (system.contains("permission")) {
                why = "permission denied; a port below 1024 needs root or CAP_NET_BIND_SERVICE";
            } else if (system.contains("assign")) {
                why = "this machine has no such address";
            }
            throw new IOException(
                    listener.key() + ": cannot listen on " + NetUtil.toSocketAddressString(listener.address()) + ": "
                            + why,
                    e);
        }
    }
}
