package io.r2d.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.ProblemLog;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.mappings.internal.Note;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class RefusalLinesTest {
    @Test
    void oneKindOfRefusalHoldsBackItsOwnLinesButNotTheAdviceForAnother() {
        Logger logger = (Logger) LoggerFactory.getLogger(ProblemLog.class);
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        lines.start();
        logger.addAppender(lines);
        try {
            ProblemLog log = new ProblemLog(() -> 0);
            for (int i = 0; i < 3; i++) {
                log.finished(refused(new Note(Note.Reason.TWO_CREDENTIALS, "User-Password")));
                log.finished(refused(new Note(Note.Reason.NAME_NOT_TEXT, "User-Name")));
            }
        } finally {
            logger.detachAppender(lines);
        }

        assertThat(lines.list)
                .extracting(ILoggingEvent::getFormattedMessage)
                .satisfiesExactly(
                        line -> assertThat(line).contains("only one credential"),
                        line -> assertThat(line).contains("charset"));
    }

    private static Transaction refused(Note why) {
        Transaction transaction = new Transaction(Transaction.Type.AUTH, "campus");
        transaction.add(List.of(why));
        transaction.setCause(Cause.UNTRANSLATABLE, why.toString());
        transaction.finish(Transaction.Outcome.REJECT);
        return transaction;
    }
}
