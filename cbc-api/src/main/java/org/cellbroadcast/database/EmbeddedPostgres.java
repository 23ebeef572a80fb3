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

/**
 * A durable PostgreSQL in a data folder, on loopback and behind a generated password. It is restarted if it dies.
 * The server that holds the folder's lock runs it. A successor uses it meanwhile, and runs it once the lock is free.
 */
public final class EmbeddedPostgres implements AutoCloseable {
    public static final String USER = "cbc";

    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);
    /** Recovery after a power cut can take long on a slow disk. */
    private static final int START_SECONDS = 600;

    private static final int START_ATTEMPTS = 3;
    private static final int WATCH_MILLIS = 2000;
    /** Requests wait for the database from when its server has stopped it until a successor has started it. */
    private static final int SUCCESSOR_MILLIS = 50;

    private static final int PID_LINE = 0;
    private static final int PORT_LINE = 3;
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
    private boolean locked;
    private boolean closed;
    private boolean failsToStart;

    public static EmbeddedPostgres start(Path folder) {
        return start(folder, false);
    }

    /** With {@code takeOver}, a folder that another server is using is shared until that server has gone. */
    static EmbeddedPostgres start(Path folder, boolean takeOver) {
        Path absolute = folder.toAbsolutePath().normalize();
        if (absolute.toString().chars().anyMatch(c -> "\"$`\\\n".indexOf(c) >= 0)) {
            throw new DataFolderException(
                    "PostgreSQL passes the data folder through a shell, so its path may not hold \" $ ` or \\.");
        }
        try {
            FileChannel lock = FileChannel.open(
                    Files.createDirectories(absolute).resolve("lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
            try {
                return new EmbeddedPostgres(absolute.toRealPath().resolve("postgres"), lock, takeOver);
            } catch (IOException | RuntimeException e) {
                lock.close();
                throw e;
            }
        } catch (IOException e) {
            throw new DataFolderException("The data folder " + absolute + " cannot be used", e);
        }
    }

    private EmbeddedPostgres(Path home, FileChannel lock, boolean takeOver) throws IOException {
        this.home = home;
        this.data = home.resolve("data");
        this.lock = lock;
        // The system drops the lock when its process dies, however that happens.
        locked = lock.tryLock() != null;
        if (!locked && !takeOver) {
            throw new DataFolderException("Another server is already using the data folder " + home.getParent()
                    + ". To succeed it without a gap, set CBC_TAKE_OVER=true.");
        }
        Files.createDirectories(
                home, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        programs = Binaries.unpackInto(home);
        account = Account.of(home);
        if (locked) {
            startAfresh();
        } else {
            join();
        }
        password = Files.readString(home.resolve("password")).strip();
        watchdog.execute(this::watch);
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

    private void startAfresh() throws IOException {
        if (postmaster().isPresent()) {
            LOG.info("Stopping the PostgreSQL that an earlier run left behind");
            stop();
        }
        Binaries.removeOthers(programs);
        if (!Files.isDirectory(data)) {
            initialise();
        }
        account.claim(home);
        launchOnAnyPort();
    }

    /** The port stays the same when the database is started again, so the connection pool finds it by itself. */
    private void join() throws IOException {
        port = pidFileNumber(PORT_LINE)
                .orElseThrow(() -> new DataFolderException("Another server is using the data folder " + home.getParent()
                        + ", but its PostgreSQL does not run. Try again when that server is ready."));
        account.claim(programs);
        LOG.info("Sharing the PostgreSQL of another server, until that server stops");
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

    @SuppressWarnings("FutureReturnValueIgnored") // It logs its own failures.
    private synchronized void watch() {
        if (!closed) {
            keepRunning();
            watchdog.schedule(this::watch, locked ? WATCH_MILLIS : SUCCESSOR_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void keepRunning() {
        try {
            boolean succeeding = !locked && lock.tryLock() != null;
            if (succeeding) {
                locked = true;
                LOG.info("The other server has gone, and this one has taken over its data folder");
            }
            if (locked && postmaster().isEmpty()) {
                if (!failsToStart && !succeeding) {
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
        return pidFileNumber(PID_LINE)
                .flatMap(ProcessHandle::of)
                .filter(process -> process.info()
                        .commandLine()
                        .filter(line -> line.contains(" -D " + data + " "))
                        .isPresent());
    }

    private Optional<Integer> pidFileNumber(int line) throws IOException {
        try {
            return new String(Files.readAllBytes(data.resolve("postmaster.pid")), UTF_8)
                    .lines()
                    .skip(line)
                    .findFirst()
                    .filter(it -> it.matches("\\d{1,9}"))
                    .map(Integer::valueOf);
        } catch (NoSuchFileException stopped) {
            return Optional.empty();
        }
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
        watchdog.shutdownNow();
        try (lock) {
            if (locked && postmaster().isPresent()) {
                stop();
            }
        }
    }
}
