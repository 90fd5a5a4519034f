package io.r2d.harness.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.r2d.diameter.internal.message.Result;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.Gateway;
import io.r2d.harness.internal.Site.Server;
import io.r2d.radius.internal.packet.Code;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The embeddable gateway from start to close. */
class GatewayTest {
    private Site site;
    private Server first;
    private Path file;
    private Gateway gateway;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        site = new Site(folder);
        first = site.server("first");
        file = site.write(site.peers(), "");
        gateway = Gateway.start(file);
        await().atMost(Site.PATIENCE).until(gateway::isReady);
    }

    @AfterEach
    void close() throws IOException {
        gateway.close();
        site.close();
    }

    @Test
    void aReloadReroutesNewLoginsAndFinishesThoseInFlight() throws Exception {
        CompletableFuture<HomeServer.Answerer> held = hold();
        CompletableFuture<Code> inFlight = CompletableFuture.supplyAsync(this::logIn);
        first.awaitRequests(1);
        Server second = site.server("second");
        second.answers(Result.AUTHENTICATION_REJECTED);
        site.write("peers: [" + second.peer("priority: 1") + "]", "");
        gateway.reload();
        held.join().answer(Result.SUCCESS, List.of());

        assertThat(inFlight.join()).isEqualTo(Code.ACCESS_ACCEPT);
        assertThat(logIn()).isEqualTo(Code.ACCESS_REJECT);
        assertThat(second.requests).hasSize(1);
    }

    @Test
    void aBadFileLeavesTheOldOneRunning() throws Exception {
        site.write(site.peers(), "routes: [{to: [nowhere.invalid]}]");

        assertThatThrownBy(gateway::reload)
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("nowhere.invalid");
        assertThat(logIn()).isEqualTo(Code.ACCESS_ACCEPT);
    }

    @Test
    void closingFinishesWhatIsInFlight() {
        CompletableFuture<HomeServer.Answerer> held = hold();
        CompletableFuture<Code> inFlight = CompletableFuture.supplyAsync(this::logIn);
        first.awaitRequests(1);
        new Thread(gateway::close).start();
        await().atMost(Site.PATIENCE).until(() -> !gateway.isReady());
        held.join().answer(Result.SUCCESS, List.of());

        assertThat(inFlight.join()).isEqualTo(Code.ACCESS_ACCEPT);
    }

    @Test
    void anAddressInUseIsNamed() throws IOException {
        String taken = "127.0.0.1:" + gateway.authAddress().getPort();
        Files.writeString(file, Files.readString(file).replace("auth: \"127.0.0.1:0", "auth: \"" + taken));

        assertThatThrownBy(() -> Gateway.start(file).close())
                .isInstanceOf(IOException.class)
                .hasMessageContaining(taken);
    }

    private CompletableFuture<HomeServer.Answerer> hold() {
        CompletableFuture<HomeServer.Answerer> held = new CompletableFuture<>();
        first.service = (request, answerer) -> held.complete(answerer);
        return held;
    }

    private Code logIn() {
        try (LegacyNas nas = new LegacyNas("nas1", gateway.authAddress(), gateway.acctAddress(), "testing123")) {
            return nas.logIn("alice@example.net", "wonderland");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
