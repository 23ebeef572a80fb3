package org.cellbroadcast.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.testing.DataFolder;
import org.cellbroadcast.testing.Folders;
import org.cellbroadcast.text.Json;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** The built jar as a process with 1 GiB of heap and its own durable PostgreSQL, before lean MMEs on loopback. */
final class Rig implements AutoCloseable {
    private static final String KEY = "a-key-for-the-benchmark";

    final LeanMmes mmes;
    final Path folder = Folders.create();
    private Process server;
    private String url;

    Rig(int pools) throws IOException {
        mmes = new LeanMmes(pools);
        start();
        for (int i = 0; i < pools; i++) {
            call(
                    "PUT",
                    "/peers/" + Grid.pool(i),
                    "{'protocol': 'sbcap', 'transport': 'tcp', 'host': '127.0.0.1', 'port': " + mmes.ports.get(i)
                            + "}");
        }
    }

    /** Returns the seconds from the start of the process until it is ready. */
    double restart() throws IOException {
        stop();
        long begun = System.nanoTime();
        start();
        double seconds = (System.nanoTime() - begun) / 1e9;
        await(() -> !call("GET", "/peers", null).findValuesAsString("state").contains("down"), 50);
        return seconds;
    }

    private void start() throws IOException {
        Path log = folder.resolve("log");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+ExitOnOutOfMemoryError"));
        Stream.of(System.getProperty("server.options", "").split(" "))
                .filter(it -> !it.isEmpty())
                .forEach(command::add);
        command.addAll(List.of(
                "-jar",
                "cbc-api/target/cbc.jar",
                "serve",
                "--server.port=0",
                "--spring.datasource.url=",
                "--cbc.data-dir=" + folder,
                "--cbc.admin-key=" + KEY,
                "--cbc.rate-limit=1000000"));
        server = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(server::destroy));
        await(
                () -> {
                    Matcher ready = Pattern.compile("ready at (\\S+)\\s").matcher(Files.readString(log));
                    url = ready.find() ? ready.group(1) : null;
                    return url != null;
                },
                50);
    }

    private void stop() {
        server.destroy();
        server.onExit().join();
    }

    JdbcTemplate database() {
        return new DataFolder(folder).jdbc();
    }

    JsonNode call(String method, String path, String quoted) {
        return Json.MAPPER.readTree(send(
                method,
                path,
                "application/json",
                quoted == null ? null : quoted.replace('\'', '"').getBytes(UTF_8)));
    }

    byte[] send(String method, String path, String type, byte[] body) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(url + "/api/v1" + path).toURL().openConnection(java.net.Proxy.NO_PROXY);
            connection.setRequestMethod(method);
            connection.setReadTimeout(120_000);
            connection.setRequestProperty("Authorization", "Bearer " + KEY);
            connection.setRequestProperty("Content-Type", type);
            if (body != null) {
                connection.setDoOutput(true);
                connection.getOutputStream().write(body);
            }
            if (connection.getResponseCode() >= 400) {
                throw new IllegalStateException(
                        new String(connection.getErrorStream().readAllBytes(), UTF_8));
            }
            return connection.getInputStream().readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void await(Callable<Boolean> condition, int pollMillis) {
        org.awaitility.Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(pollMillis))
                .atMost(Duration.ofMinutes(2))
                .failFast("the server has ended; see " + folder, () -> !server.isAlive())
                .until(condition);
    }

    /** The median of one fdatasync beside the database, and so many octets to as many sockets over loopback. */
    double floorMillis(long octets, int sockets) throws IOException {
        List<SocketChannel> ends = new ArrayList<>();
        try (FileChannel file =
                        FileChannel.open(folder.resolve("floor"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                ServerSocketChannel listener = ServerSocketChannel.open().bind(new InetSocketAddress("127.0.0.1", 0))) {
            for (int i = 0; i < sockets; i++) {
                ends.addAll(List.of(SocketChannel.open(listener.getLocalAddress()), listener.accept()));
            }
            ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
            double[] samples = new double[51];
            for (int sample = 0; sample < samples.length; sample++) {
                long begun = System.nanoTime();
                file.write(buffer.clear().limit(8192), 0);
                file.force(false);
                for (int i = 0; i < sockets; i++) {
                    for (long left = octets / sockets; left > 0; left -= buffer.limit()) {
                        ends.get(2 * i).write(buffer.clear().limit((int) Math.min(left, buffer.capacity())));
                        for (buffer.rewind(); buffer.hasRemaining(); ) {
                            ends.get(2 * i + 1).read(buffer);
                        }
                    }
                }
                samples[sample] = (System.nanoTime() - begun) / 1e6;
            }
            return Bench.percentile(samples, 50);
        } finally {
            for (SocketChannel end : ends) {
                end.close();
            }
        }
    }

    @Override
    public void close() throws IOException {
        stop();
        mmes.close();
        Files.readAllLines(folder.resolve("log")).stream()
                .filter(line -> line.matches(".* (WARN|ERROR) .*"))
                .limit(5)
                .forEach(System.err::println);
        FileSystemUtils.deleteRecursively(folder);
    }
}
