package io.r2d.cli.internal;

import io.netty.util.NetUtil;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.config.Setting;
import io.r2d.gateway.internal.config.Values;
import io.r2d.radius.internal.text.TextFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every command for a running gateway has, and the way to that gateway. */
final class AdminOptions {
    private static final String TOKEN = "R2D_ADMIN_TOKEN";
    private static final String USUAL_HOST = "127.0.0.1";
    private static final int USUAL_PORT = 9812;

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description =
                    "The gateway's configuration, for admin.listen and admin.token. " + TOKEN + " overrides the token.")
    private @Nullable Path file;

    @Option(
            names = "--admin",
            paramLabel = "HOST:PORT",
            description = "The gateway's admin port. Default: admin.listen of --config, or " + USUAL_HOST + ":"
                    + USUAL_PORT + ".")
    private @Nullable String address;

    @Option(names = "--json", description = "Prints the gateway's JSON.")
    private boolean json;

    boolean json() {
        return json;
    }

    AdminClient client() throws ConfigurationException, UsageException {
        Setting admin = section();
        String token = Objects.toString(System.getenv(TOKEN), "").strip();
        if (token.isEmpty() && admin != null) {
            token = tokenIn(admin);
        }
        if (!token.matches("[ -~]*")) {
            throw new UsageException("the admin token must be printable ASCII");
        }
        return new AdminClient(address != null ? checked(address) : addressIn(admin), token);
    }

    /** Only this section is read: the operator's shell need not have the variables and files of the others. */
    private @Nullable Setting section() throws ConfigurationException {
        try {
            return file == null
                    ? null
                    : Setting.parse(file, TextFile.read(file), System.getenv())
                            .get("admin")
                            .withKeys("listen", "token");
        } catch (IOException e) {
            throw new ConfigurationException(file + ": " + e.getMessage());
        }
    }

    private static String tokenIn(Setting admin) {
        try {
            return admin.get("token").secret();
        } catch (ConfigurationException absent) {
            // Reading on loopback needs none, and otherwise the gateway says so.
            return "";
        }
    }

    private static String addressIn(@Nullable Setting admin) throws ConfigurationException {
        if (admin == null) {
            return USUAL_HOST + ":" + USUAL_PORT;
        }
        InetSocketAddress listen = Values.local(admin.get("listen"), USUAL_HOST, USUAL_PORT);
        InetAddress host =
                listen.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : listen.getAddress();
        return NetUtil.toSocketAddressString(NetUtil.toAddressString(host), listen.getPort());
    }

    private static String checked(String address) throws UsageException {
        try {
            URI uri = new URI("http://" + address);
            if (address.equals(uri.getHost() + ":" + uri.getPort()) && uri.getPort() > 0 && uri.getPort() <= 0xffff) {
                return address;
            }
            throw new URISyntaxException(address, "not host and port");
        } catch (URISyntaxException e) {
            throw new UsageException("--admin: expected HOST:PORT, such as " + USUAL_HOST + ":" + USUAL_PORT);
        }
    }
}
