package io.r2d.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.r2d.gateway.internal.config.Config;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Drop;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.ProblemLog;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.observe.TransactionLog;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ImsiMaskingTest {
    private static final String NAME = "0001010123456789@example.net";

    @Test
    void byDefaultNoPartOfALineHasMoreOfAnImsiThanItsNetwork() throws Exception {
        assertThat(logged(""))
                .hasSize(6)
                .allSatisfy(line -> assertThat(line)
                        .contains("000101**********@example.net")
                        .doesNotContain("123456789"));
    }

    @Test
    void anOperatorCanHaveThemWhole() throws Exception {
        assertThat(logged(", imsi: full"))
                .hasSize(6)
                .allSatisfy(line -> assertThat(line).contains(NAME).doesNotContain("*"));
    }

    /** A problem, a drop and a transaction, each as text and as JSON. */
    private static List<String> logged(String setting) throws Exception {
        Config config = ConfigReader.read(Path.of("r2d.yaml"), """
                identity: {host: gw.example.org, realm: example.org}
                radius: {clients: [{name: ap, address: 192.0.2.1, secret: s}]}
                diameter: {peers: [{host: aaa.example.net, connect: 198.51.100.5}]}
                log: {transactions: true%s}
                """.formatted(setting), Map.of());
        Transaction transaction = new Transaction(Transaction.Type.AUTH, "ap");
        transaction.setUser(NAME);
        transaction.setSession("bng;" + NAME, "");
        transaction.setCause(Cause.NOT_TERMINATED, "unknown user " + NAME);
        transaction.finish(Transaction.Outcome.REJECT);
        Logger logger = (Logger) LoggerFactory.getLogger("io.r2d");
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        lines.start();
        logger.addAppender(lines);
        try {
            for (Observer log : List.of(new ProblemLog(() -> 0), new TransactionLog())) {
                log.configured(config);
                log.finished(transaction);
                log.dropped(new Drop("malformed", "192.0.2.1", "ap", NAME, ""));
            }
        } finally {
            logger.detachAppender(lines);
        }
        return lines.list.stream()
                .flatMap(event -> Stream.of(LogLine.text(event), LogLine.json(event)))
                .toList();
    }
}
