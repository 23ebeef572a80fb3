package org.cellbroadcast.sim;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A TCP relay on loopback that records what passes, and can fall silent with its connections open. */
final class Tap implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final List<String> dump = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    volatile boolean silent;

    Tap(int target) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.addAll(List.of(client, server));
                threads.submit(() -> relay(client, server, "I"));
                threads.submit(() -> relay(server, client, "O"));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** One connection, as {@code text2pcap -D} reads it. */
    List<String> dump() {
        return List.copyOf(dump);
    }

    private Void relay(Socket from, Socket to, String direction) throws IOException {
        try (from;
                to) {
            byte[] buffer = new byte[16_000];
            for (int read = from.getInputStream().read(buffer);
                    read > 0;
                    read = from.getInputStream().read(buffer)) {
                if (!silent) {
                    dump.add(direction + " 000000 " + HexFormat.ofDelimiter(" ").formatHex(buffer, 0, read));
                    to.getOutputStream().write(buffer, 0, read);
                }
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }
}
