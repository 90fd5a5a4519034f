package io.r2d.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.r2d.gateway.internal.observe.Label;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Calls a gateway's admin API. Every failure is an exception whose message is fit to show. */
final class AdminClient {
    /** A newer gateway may say more. */
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private static final Duration TO_CONNECT = Duration.ofSeconds(5);
    private static final Duration TO_ANSWER = Duration.ofSeconds(30);

    private final String address;
    private final String token;

    AdminClient(String address, String token) {
        this.address = address;
        this.token = token;
    }

    /** The answer's one line of JSON. */
    String get(String route, Map<String, String> parameters) throws IOException {
        return call("GET", route, parameters);
    }

    String post(String route, Map<String, String> parameters) throws IOException {
        return call("POST", route, parameters);
    }

    /** Lines for {@link #next}, which waits for as long as it takes. */
    BufferedReader follow(String route, Map<String, String> parameters) throws IOException {
        return open("GET", route, parameters, Duration.ZERO);
    }

    String next(BufferedReader lines) throws IOException {
        String line = lines.readLine();
        if (line == null) {
            throw new IOException("the gateway at " + address + " has closed the connection");
        }
        return line;
    }

    <T> T parse(String line, Class<T> type) throws IOException {
        try {
            return JSON.readValue(line, type);
        } catch (JsonProcessingException e) {
            throw stranger();
        }
    }

    private String call(String method, String route, Map<String, String> parameters) throws IOException {
        try (BufferedReader answer = open(method, route, parameters, TO_ANSWER)) {
            return next(answer);
        }
    }

    private BufferedReader open(String method, String route, Map<String, String> parameters, Duration patience)
            throws IOException {
        String query = parameters.entrySet().stream()
                .filter(parameter -> !parameter.getValue().isEmpty())
                .map(parameter -> parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), UTF_8))
                .collect(Collectors.joining("&", "?", ""));
        HttpURLConnection http = (HttpURLConnection) URI.create("http://" + address + "/api/v1/" + route + query)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
        http.setRequestMethod(method);
        http.setInstanceFollowRedirects(false);
        http.setConnectTimeout((int) TO_CONNECT.toMillis());
        http.setReadTimeout((int) patience.toMillis());
        if (!token.isEmpty()) {
            http.setRequestProperty("Authorization", "Bearer " + token);
        }
        int status;
        try {
            status = http.getResponseCode();
        } catch (IOException e) {
            String why = e instanceof UnknownHostException ? "the name does not resolve" : e.getMessage();
            throw new IOException(
                    "no gateway answers at " + address + " (" + why
                            + "); if it is running, give its --config FILE or --admin HOST:PORT",
                    e);
        }
        if (!Objects.toString(http.getContentType()).contains("json")) {
            throw stranger();
        }
        if (status != HttpURLConnection.HTTP_OK) {
            throw refusal(status, http.getErrorStream());
        }
        return new BufferedReader(new InputStreamReader(http.getInputStream(), UTF_8));
    }

    private IOException refusal(int status, @Nullable InputStream body) throws IOException {
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            return new IOException("the gateway at " + address
                    + " needs its admin.token: give --config FILE, or set R2D_ADMIN_TOKEN to it");
        }
        return body == null
                ? stranger()
                : new IOException("the gateway refuses: "
                        + Label.escaped(JSON.readTree(body).path("error").asText()));
    }

    private IOException stranger() {
        return new IOException("what answers at " + address + " is not r2d's admin API");
    }
}
