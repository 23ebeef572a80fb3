package org.cellbroadcast.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.FileSystemUtils;

/** A durable PostgreSQL in a data folder, on loopback and behind a generated password. It is restarted if it dies. */
public final class EmbeddedPostgres implements AutoCloseable {
    public static final String USER = "cbc";

    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);
    /** Recovery after a power cut can take long on a slow disk. */
    private static final int START_SECONDS = 600;

    private static final int START_ATTEMPTS = 3;
    private static final int WATCH_SECONDS = 2;
    private static final long MAX_LOG_BYTES = 10 << 20;

    private final Path home;
    private final Path data;
    private final FileChannel lock;
    private final Path programs;
    private final Account account;
    private final String password;
    private final ScheduledExecutorService watchdog =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("postgres", true));
    private int port;
    private boolean closed;
    private boolean failsToStart;

    public static EmbeddedPostgres start(Path folder) {
        Path absolute = folder.toAbsolutePath().normalize();
        if (absolute.toString().chars().anyMatch(c -> "\"$`\\\n".indexOf(c) >= 0)) {
            throw new DataFolderException(
                    "PostgreSQL passes the data folder through a shell, so its path may not hold \" $ ` or \\.");
        }
        try {
            FileChannel lock = lock(Files.createDirectories(absolute));
            try {
                return new EmbeddedPostgres(absolute.toRealPath().resolve("postgres"), lock);
            } catch (IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (IOException e) {
            throw new DataFolderException("The data folder " + absolute + " cannot be used", e);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The watchdog logs its own failures.
    private EmbeddedPostgres(Path home, FileChannel lock) throws IOException {
        this.home = home;
        this.data = home.resolve("data");
        this.lock = lock;
        Files.createDirectories(
                home, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        programs = Binaries.unpackInto(home);
        account = Account.of(home);
        if (postmaster().isPresent()) {
            LOG.info("Stopping the PostgreSQL that an earlier run left behind");
            stop();
        }
        Binaries.removeOthers(programs);
        if (!Files.isDirectory(data)) {
            initialise();
        }
        password = Files.readString(home.resolve("password")).strip();
        account.claim(home);
        launchOnAnyPort();
        watchdog.scheduleWithFixedDelay(this::watch, WATCH_SECONDS, WATCH_SECONDS, TimeUnit.SECONDS);
    }

    public synchronized String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    public String password() {
        return password;
    }

    Path dataFolder() {
        return data;
    }

    /** The system drops the lock when its process dies, however that happens. */
    private static FileChannel lock(Path folder) throws IOException {
        FileChannel channel =
                FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw new DataFolderException("Another server is already using the data folder " + folder + ".");
        }
        return channel;
    }

    /** The cluster gets its name only when it is complete, so a first start that was cut off just begins again. */
    private void initialise() throws IOException {
        byte[] secret = new byte[24];
        new SecureRandom().nextBytes(secret);
        Path file = Files.writeString(
                home.resolve("password"),
                HexFormat.of().formatHex(secret),
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.SYNC);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(home, "partial*")) {
            for (Path leftover : leftovers) {
                FileSystemUtils.deleteRecursively(leftover);
            }
        }
        Path partial = Files.createTempDirectory(home, "partial");
        account.claim(home);
        run(
                "initdb",
                "-D",
                partial.toString(),
                "--username=" + USER,
                "--pwfile=" + file,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--data-checksums");
        Files.move(partial, data, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(home)) {
            folder.force(true);
        }
    }

    /** Another program may take the port in between, or the children of a killed postmaster may still be leaving. */
    private void launchOnAnyPort() throws IOException {
        for (int attempt = 1; ; attempt++) {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                port = free.getLocalPort();
            }
            try {
                launch();
                return;
            } catch (DataFolderException e) {
                if (attempt == START_ATTEMPTS || postmaster().isPresent()) {
                    throw e;
                }
            }
        }
    }

    private void launch() throws IOException {
        // Its process id may be another program's by now. Shared memory still keeps a second postmaster out.
        Files.deleteIfExists(data.resolve("postmaster.pid"));
        Path log = home.resolve("log");
        if (Files.exists(log) && Files.size(log) > MAX_LOG_BYTES) {
            Files.move(log, home.resolve("log.old"), StandardCopyOption.REPLACE_EXISTING);
        }
        run(
                "pg_ctl",
                "start",
                "-D",
                data.toString(),
                "--wait",
                "--timeout=" + START_SECONDS,
                "--log=" + log,
                "-o",
                "-p " + port
                        + " -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=on -c synchronous_commit=on -c full_page_writes=on"
                        + (System.getProperty("os.name").startsWith("Mac")
                                ? " -c wal_sync_method=fsync_writethrough"
                                : ""));
    }

    private synchronized void watch() {
        try {
            if (!closed && postmaster().isEmpty()) {
                if (!failsToStart) {
                    LOG.warn("The embedded PostgreSQL has died; starting it again");
                }
                launch();
                failsToStart = false;
                LOG.info("The embedded PostgreSQL runs again");
            }
        } catch (IOException | RuntimeException e) {
            if (!failsToStart) {
                LOG.error(
                        "The embedded PostgreSQL does not start, with {} MiB free on its disk, and will be retried: {}",
                        data.toFile().getUsableSpace() >> 20,
                        e.getMessage());
            }
            failsToStart = true;
        }
    }

    /** The process in the pid file, if it is alive and serves this very folder. */
    private Optional<ProcessHandle> postmaster() throws IOException {
        String pid;
        try {
            pid = new String(Files.readAllBytes(data.resolve("postmaster.pid")), UTF_8)
                    .lines()
                    .findFirst()
                    .orElse("");
        } catch (NoSuchFileException stopped) {
            return Optional.empty();
        }
        return (pid.matches("\\d{1,9}") ? ProcessHandle.of(Long.parseLong(pid)) : Optional.<ProcessHandle>empty())
                .filter(process -> process.info()
                        .commandLine()
                        .filter(line -> line.contains(" -D " + data + " "))
                        .isPresent());
    }

    private void stop() throws IOException {
        run("pg_ctl", "stop", "-D", data.toString(), "--mode=fast", "--wait", "--timeout=" + START_SECONDS);
    }

    private void run(String program, String... arguments) throws IOException {
        Account.Result result = account.run(
                Stream.concat(Stream.of(programs.resolve("bin").resolve(program).toString()), Arrays.stream(arguments))
                        .toList());
        if (result.status() != 0) {
            throw new DataFolderException(
                    program + " failed; see also " + home.resolve("log") + ".\n" + result.output());
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        watchdog.shutdown();
        try (lock) {
            if (postmaster().isPresent()) {
                stop();
            }
        }
    }
}
