package org.cellbroadcast.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whom PostgreSQL's programs run as, since they refuse to run as root.
 *
 * @param prefix the command that switches to that user
 * @param owner who must own the files; absent for ourselves
 */
record Account(List<String> prefix, @Nullable UserPrincipal owner) {
    private static final Duration PATIENCE = Duration.ofMinutes(15);

    record Result(int status, String output) {}

    static Account of(Path folder) throws IOException {
        if (new UnixSystem().getUid() != 0) {
            return new Account(List.of(), null);
        }
        UserPrincipal owner = Files.getOwner(folder);
        if (owner.getName().equals("root")) {
            // In a user namespace of its own it has no privileges, yet reaches a folder that only root can enter.
            Account unshared = new Account(List.of("unshare", "--user"), null);
            if (unshared.works()) {
                return unshared;
            }
            owner = folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody");
        }
        Account linux =
                new Account(List.of("setpriv", "--reuid=" + owner.getName(), "--regid=65534", "--clear-groups"), owner);
        return linux.works() ? linux : new Account(List.of("sudo", "-n", "-u", owner.getName()), owner);
    }

    /** Gives the user the folder and all that is in it. */
    void claim(Path folder) throws IOException {
        if (owner == null) {
            return;
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                        .setOwner(owner);
            }
        }
        if (run(List.of("test", "-w", folder.toString())).status() != 0) {
            throw new DataFolderException(
                    "PostgreSQL cannot run as root, and the user " + owner.getName() + " cannot reach " + folder
                            + ". Run the server as an ordinary user, or choose a folder whose parents anyone may enter.");
        }
    }

    Result run(List<String> command) throws IOException {
        Path output = Files.createTempFile("cbc-postgres", ".log");
        try {
            ProcessBuilder builder = new ProcessBuilder(
                            Stream.concat(prefix.stream(), command.stream()).toList())
                    .directory(new File("/"))
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile());
            // Neither our secrets nor somebody's PGPORT or locale are any of its business.
            builder.environment().keySet().retainAll(Set.of("PATH"));
            builder.environment().put("LC_ALL", "C");
            Process process = builder.start();
            if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor();
            }
            return new Result(process.exitValue(), new String(Files.readAllBytes(output), UTF_8));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            Files.delete(output);
        }
    }

    private boolean works() {
        try {
            return run(List.of("true")).status() == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
