package org.cellbroadcast.transport;

import static java.util.Objects.requireNonNullElse;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** Resolves host names, and describes socket errors for statuses and logs. */
public final class Names {
    /** The JDK's resolver blocks, and one slow name must not hold up other links. */
    public static final Executor RESOLVER = Executors.newCachedThreadPool(new DefaultThreadFactory("resolver", true));

    private Names() {}

    /** Resolves a host name, and blocks meanwhile. Successive attempts return each of its addresses in turn. */
    public static InetAddress resolve(String host, int attempt) {
        List<InetAddress> addresses = resolveAll(host);
        return addresses.get(Math.floorMod(attempt, addresses.size()));
    }

    static List<InetAddress> resolveAll(String host) {
        try {
            return List.of(InetAddress.getAllByName(host));
        } catch (UnknownHostException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String describe(Throwable error) {
        Throwable root = error;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    }
}
