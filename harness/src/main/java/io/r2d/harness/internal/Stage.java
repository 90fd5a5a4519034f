package io.r2d.harness.internal;

import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Identity;
import io.r2d.gateway.ConfigurationException;
import io.r2d.gateway.internal.Station;
import io.r2d.gateway.internal.config.ConfigReader;
import io.r2d.gateway.internal.observe.Observer;
import io.r2d.gateway.internal.observe.Story;
import io.r2d.gateway.internal.observe.Transaction;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** The real gateway before a home server, on free loopback ports, telling what passes through it. */
final class Stage implements AutoCloseable {
    static final String SECRET = "testing123";

    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int MAX_UNTOLD = 1024;
    private static final String CONFIGURATION = """
            identity: {host: gw.example.org, realm: example.org}
            admin: {listen: "127.0.0.1:0"}
            radius:
              auth: 127.0.0.1:0
              acct: 127.0.0.1:0
              clients:
                - {name: nas, address: 127.0.0.1, secret: "${SECRET}"}
            diameter:
              peers:
                - {host: aaa.example.net, connect: "${HOME}"}
            """;

    final Station gateway;

    private final BlockingQueue<Transaction> untold = new ArrayBlockingQueue<>(MAX_UNTOLD);
    private final PrintWriter out;
    private final HomeServer home;
    private final Story story;

    /** The routes are YAML that is added to the gateway's configuration. */
    Stage(PrintWriter out, HomeServer.Service service, String routes) throws IOException, ConfigurationException {
        this.out = out;
        home = new HomeServer(new Identity("aaa.example.net", "example.net"), 0, service);
        Observer listener = new Observer() {
            @Override
            public void finished(Transaction transaction) {
                untold.offer(transaction);
            }
        };
        Map<String, String> values = Map.of("SECRET", SECRET, "HOME", NetUtil.toSocketAddressString(home.address()));
        try {
            gateway = Station.start(
                    ConfigReader.read(Path.of("demo.yaml"), CONFIGURATION + routes, values), List.of(listener));
        } catch (IOException | ConfigurationException e) {
            home.close();
            throw e;
        }
        story = new Story(
                gateway.config().radius().dictionary(),
                gateway.config().diameter().avps());
    }

    void awaitReady() throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!gateway.isReady() && System.nanoTime() - deadline < 0) {
            Thread.sleep(10);
        }
    }

    void scene(String title) {
        say("== " + title);
        say("");
    }

    void say(String text) {
        out.println(text);
        out.flush();
    }

    Transaction tellNext() throws IOException, InterruptedException {
        Transaction transaction = untold.poll(PATIENCE.toNanos(), TimeUnit.NANOSECONDS);
        if (transaction == null) {
            throw new IOException("the gateway did not finish a request");
        }
        say(story.of(transaction));
        return transaction;
    }

    void tellUntilInterrupted() throws InterruptedException {
        while (!Thread.interrupted()) {
            say(story.of(untold.take()));
        }
    }

    @Override
    public void close() {
        gateway.close();
        home.close();
    }
}
