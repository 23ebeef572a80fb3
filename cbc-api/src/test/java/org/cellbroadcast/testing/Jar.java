package org.cellbroadcast.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The built jar, copied elsewhere and run as real processes. Closing it ends those that it started. */
public final class Jar implements AutoCloseable {
    public static final Path BUILT = Path.of("target/cbc.jar");

    public final Path folder;
    public final Map<String, String> environment = new HashMap<>(Map.of("SERVER_PORT", "0", "LC_ALL", "C"));
    private final List<Process> started = new ArrayList<>();

    public record Run(Process process, Path log) {
        public String output() {
            try {
                return new String(Files.readAllBytes(log), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** The first group of the first match in its output. */
        public String await(String regex) {
            Pattern pattern = Pattern.compile(regex);
            Rest.eventually(() -> assertThat(
                            !process.isAlive() || pattern.matcher(output()).find())
                    .as(output())
                    .isTrue());
            assertThat(output()).containsPattern(pattern);
            return pattern.matcher(output()).results().findFirst().orElseThrow().group(1);
        }

        /** Returns its output. */
        public String expect(int status) {
            assertThat(process.onExit().orTimeout(3, TimeUnit.MINUTES).join().exitValue())
                    .as(output())
                    .isEqualTo(status);
            return output();
        }

        public void kill() {
            process.destroyForcibly().onExit().join();
        }
    }

    public Jar(Path folder) throws IOException {
        this(folder, BUILT);
    }

    /** Runs any build of the jar, such as that of a release. */
    public Jar(Path folder, Path build) throws IOException {
        this.folder = folder;
        Files.copy(build, folder.resolve("cbc.jar"));
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    public Run cbc(String... arguments) throws IOException {
        return piped("", arguments);
    }

    /** Starts the demo, and points the commands that follow at it. */
    public Run demo(String... options) throws IOException {
        Run demo = cbc(Stream.concat(Stream.of("demo"), Arrays.stream(options)).toArray(String[]::new));
        demo.await("handsets are at (\\S+)\\s");
        environment.putAll(Map.of("CBC_URL", demo.await("CBC_URL=(\\S+)"), "CBC_KEY", demo.await("CBC_KEY=(\\S+)")));
        return demo;
    }

    public Run piped(String input, String... arguments) throws IOException {
        return start(
                input,
                Stream.concat(
                                Stream.of(java(), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", "cbc.jar"),
                                Arrays.stream(arguments))
                        .toList());
    }

    public Run start(String input, List<String> command) throws IOException {
        Path log = Files.createTempFile(folder, "run", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("(CBC|SPRING|SERVER)_.*|.*JAVA.*_OPTIONS"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        started.add(process);
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        return new Run(process, log);
    }

    @Override
    public void close() {
        // The latest first, so that a server goes before its database.
        Collections.reverse(started);
        started.forEach(process -> {
            process.destroy();
            process.onExit()
                    .completeOnTimeout(process, 30, TimeUnit.SECONDS)
                    .join()
                    .destroyForcibly();
        });
    }
}
