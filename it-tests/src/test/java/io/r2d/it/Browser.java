package io.r2d.it;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** Headless Chromium with one tab, driven through the DevTools protocol. It resolves only the gateway's name. */
final class Browser implements WebSocket.Listener, AutoCloseable {
    private static final Tool CHROMIUM = new Tool("chromium", "chromium");
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<Integer, CompletableFuture<JsonNode>> calls = new ConcurrentHashMap<>();
    private final List<String> complaints = new CopyOnWriteArrayList<>();
    private final StringBuilder partial = new StringBuilder();
    private final Program program;
    private final WebSocket socket;

    Browser(Lab lab) throws Exception {
        program = lab.start(
                CHROMIUM.path(),
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-first-run",
                "--host-resolver-rules=MAP " + R2d.HOST + " 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--remote-debugging-port=0",
                "--window-size=1360,1100",
                "--user-data-dir=" + Files.createTempDirectory(lab.folder(), "chromium"),
                "about:blank");
        AdminPort tools = new AdminPort(Integer.parseInt(
                program.waitForLog("listening on ws://127.0.0.1:(\\d+)/").group(1)));
        Callable<Optional<JsonNode>> tab = () -> JSON.readTree(tools.get("/json/list"))
                .valueStream()
                .filter(target -> target.path("type").asText().equals("page"))
                .findFirst();
        program.waitFor("opening a tab", () -> tab.call().isPresent());
        socket = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .build()
                .newWebSocketBuilder()
                .buildAsync(
                        URI.create(tab.call()
                                .orElseThrow()
                                .path("webSocketDebuggerUrl")
                                .asText()),
                        this)
                .join();
        call("Log.enable", Map.of());
        call("Runtime.enable", Map.of());
    }

    void open(String url) throws Exception {
        call("Page.navigate", Map.of("url", url));
    }

    /** The value of a JavaScript expression, as text. */
    String evaluate(String expression) throws Exception {
        return call("Runtime.evaluate", Map.of("expression", expression))
                .at("/result/result/value")
                .asText();
    }

    void waitForText(String selector, String text) {
        program.waitFor(
                text + " in " + selector,
                () -> evaluate(
                                "[...document.querySelectorAll('%s')].filter(e => e.checkVisibility()).map(e => e.innerText).join()"
                                        .formatted(selector))
                        .contains(text));
    }

    void submit(String input, String value) throws Exception {
        evaluate("(e => { e.value = %s; e.form.requestSubmit(); })(document.querySelector('%s'))"
                .formatted(JSON.writeValueAsString(value), input));
    }

    void prefer(String colorScheme) throws Exception {
        call(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colorScheme))));
    }

    void screenshot(Path file) throws Exception {
        Files.write(
                file,
                call("Page.captureScreenshot", Map.of()).at("/result/data").binaryValue());
    }

    /** Exceptions, failed loads and breaches of the content security policy. */
    List<String> complaints() {
        return complaints;
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            try {
                received(JSON.readTree(partial.toString()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            partial.setLength(0);
        }
        from.request(1);
        return null;
    }

    /** Lets it end its own child processes, which would otherwise still write to the folder. */
    @Override
    public void close() throws IOException {
        socket.sendText("{\"id\":0,\"method\":\"Browser.close\"}", true);
        program.finish();
    }

    private void received(JsonNode message) {
        if (calls.containsKey(message.path("id").asInt())) {
            calls.get(message.path("id").asInt()).complete(message);
        } else if (message.at("/params/entry/level").asText().equals("error")
                || message.path("method").asText().equals("Runtime.exceptionThrown")) {
            complaints.add(message.toString());
        }
    }

    private JsonNode call(String method, Map<String, Object> parameters) throws Exception {
        CompletableFuture<JsonNode> answer = new CompletableFuture<>();
        int id = calls.size() + 1;
        calls.put(id, answer);
        socket.sendText(JSON.writeValueAsString(Map.of("id", id, "method", method, "params", parameters)), true)
                .join();
        return answer.get(Program.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }
}
