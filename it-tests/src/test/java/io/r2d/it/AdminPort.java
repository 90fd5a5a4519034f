package io.r2d.it;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** A gateway's admin port, as curl or Prometheus would call it. */
record AdminPort(int port) {
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build();

    String address() {
        return "127.0.0.1:" + port;
    }

    String get(String path) throws Exception {
        return HTTP.send(to(path).build(), HttpResponse.BodyHandlers.ofString()).body();
    }

    HttpResponse<String> post(String path, String token) throws Exception {
        return HTTP.send(
                to(path).header("Authorization", "Bearer " + token)
                        .POST(HttpRequest.BodyPublishers.noBody())
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** A reply leaves before it is counted, so each sample is waited for. */
    void waitForMetrics(String... samples) {
        for (String sample : samples) {
            Program.waitUntil(sample, () -> get("/metrics").lines().anyMatch(sample::equals));
        }
    }

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create("http://" + address() + path)).timeout(Program.PATIENCE);
    }
}
