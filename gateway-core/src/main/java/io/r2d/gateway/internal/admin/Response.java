package io.r2d.gateway.internal.admin;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an admin route answers. */
sealed interface Response {
    ObjectMapper JSON = new ObjectMapper();

    record Whole(HttpResponseStatus status, String type, String body) implements Response {}

    /** Lines of JSON until the caller leaves. {@code next} gives null while there is none; {@code end} runs once. */
    record Feed(Supplier<@Nullable Object> next, Runnable end) implements Response {}

    static Response json(HttpResponseStatus status, Object data) {
        return new Whole(status, "application/json", line(data));
    }

    static Response json(Object data) {
        return json(HttpResponseStatus.OK, data);
    }

    static String line(Object data) {
        try {
            return JSON.writeValueAsString(data) + "\n";
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
