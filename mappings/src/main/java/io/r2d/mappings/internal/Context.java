package io.r2d.mappings.internal;

import io.r2d.mappings.internal.rules.Rules;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a translation depends on besides the message.
 *
 * @param charset the client's
 * @param sessionClass whether the client is given our Class
 * @param user the session's, for a request that names none; may be empty
 * @param serverState the State that the server last sent in this session
 * @param serverClasses the Class values that the server last sent in this session
 * @param rules the route's
 */
public record Context(
        Charset charset,
        boolean sessionClass,
        String user,
        byte @Nullable [] serverState,
        List<byte[]> serverClasses,
        Rules rules) {
    public Context(
            Charset charset,
            boolean sessionClass,
            String user,
            byte @Nullable [] serverState,
            List<byte[]> serverClasses) {
        this(charset, sessionClass, user, serverState, serverClasses, Rules.NONE);
    }

    public Context with(Rules others) {
        return others.isEmpty() && rules.isEmpty()
                ? this
                : new Context(charset, sessionClass, user, serverState, serverClasses, others);
    }
}
