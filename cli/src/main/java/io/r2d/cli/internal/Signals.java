package io.r2d.cli.internal;

import java.lang.reflect.Proxy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Unix signals. The JDK offers them only through {@code sun.misc.Signal}, which a release build cannot name. */
final class Signals {
    private static final Logger LOG = LoggerFactory.getLogger(Signals.class);

    private Signals() {}

    /** Runs the action, on a thread of its own, in place of what the JVM would do. */
    static void on(String name, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object proxy = Proxy.newProxyInstance(
                    Signals.class.getClassLoader(), new Class<?>[] {handler}, (self, method, arguments) -> {
                        if (!method.getName().equals("handle")) {
                            return method.invoke(action, arguments);
                        }
                        action.run();
                        return null;
                    });
            Object before = signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
            if (name.equals("HUP") && handler.getField("SIG_IGN").get(null).equals(before)) {
                LOG.warn("SIGHUP was ignored when r2d started, as under nohup, so it cannot ask for a reload");
            }
        } catch (ReflectiveOperationException e) {
            LOG.warn("This platform has no SIG{}", name);
        }
    }
}
