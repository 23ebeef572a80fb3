package org.cellbroadcast.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A TCP relay on loopback that can be cut. Nothing passes then, and neither end is told. */
public final class Cable implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 64, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private volatile CompletableFuture<Void> whole = CompletableFuture.completedFuture(null);

    public Cable(int target) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket near = listener.accept();
                threads.submit(() -> {
                    try (near;
                            Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
                        sockets.addAll(List.of(near, far));
                        threads.submit(() -> relay(far, near));
                        return relay(near, far);
                    }
                });
            }
        });
    }

    public int port() {
        return listener.getLocalPort();
    }

    public void cut() {
        whole = new CompletableFuture<>();
    }

    public void mend() {
        whole.complete(null);
    }

    private Void relay(Socket from, Socket to) throws Exception {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[16_000];
            for (int read = 0; read >= 0; ) {
                to.getOutputStream().write(buffer, 0, read);
                read = from.getInputStream().read(buffer);
                whole.get();
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
