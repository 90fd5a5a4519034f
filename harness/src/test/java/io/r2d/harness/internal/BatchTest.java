package io.r2d.harness.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.diameter.internal.message.Application;
import io.r2d.diameter.internal.message.Command;
import io.r2d.diameter.internal.message.KnownAvp;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.Result;
import io.r2d.radius.internal.packet.Attribute;
import io.r2d.radius.internal.packet.Code;
import io.r2d.radius.internal.packet.Types;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Messages that one event loop reads together, and takes through their steps together. */
class BatchTest {
    @Test
    void anAsrRightBehindTheAcceptFindsItsSession(@TempDir Path folder) throws Exception {
        try (Site site = new Site(folder)) {
            Site.Server server = site.server("first");
            CompletableFuture<CompletableFuture<Message>> asa = new CompletableFuture<>();
            server.service = (request, answerer) -> {
                answerer.answer(Result.SUCCESS, List.of());
                asa.complete(server.home.ask("gw.example.org", asr(request), Site.PATIENCE));
            };
            site.start(Files.readString(site.write(site.peers(), "")).replace("threads: 2", "threads: 1"));
            site.send(Code.ACCESS_REQUEST, Attribute.of(Types.NAS_IDENTIFIER, "nas1"));

            assertThat(site.receive().code()).isEqualTo(Code.ACCESS_ACCEPT);
            // The client has no coa. An unknown session would be 5002.
            assertThat(asa.get().get().number(KnownAvp.RESULT_CODE)).isEqualTo(3001);
        }
    }

    private static Message asr(Message login) {
        return Message.request(
                Command.ABORT_SESSION,
                Application.NASREQ,
                List.of(
                        login.first(KnownAvp.SESSION_ID),
                        KnownAvp.ORIGIN_HOST.of("first.example.net"),
                        KnownAvp.ORIGIN_REALM.of("example.net"),
                        KnownAvp.DESTINATION_REALM.of("example.org"),
                        KnownAvp.DESTINATION_HOST.of("gw.example.org"),
                        KnownAvp.AUTH_APPLICATION_ID.of(Application.NASREQ)));
    }
}
