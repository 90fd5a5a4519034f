package io.r2d.gateway.internal.admin;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Map;
import java.util.Objects;

/** Why an admin request is not served. The message goes to the caller. */
final class Refusal extends Exception {
    private final int status;

    Refusal(HttpResponseStatus status, String message) {
        super(message, null, false, false);
        this.status = status.code();
    }

    Response response() {
        return Response.json(HttpResponseStatus.valueOf(status), Map.of("error", Objects.toString(getMessage())));
    }
}
