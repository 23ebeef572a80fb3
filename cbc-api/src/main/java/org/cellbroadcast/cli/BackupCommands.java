package org.cellbroadcast.cli;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellbroadcast.backup.BackupFile;
import org.cellbroadcast.backup.Manifest;
import org.cellbroadcast.backup.Restore;
import org.cellbroadcast.database.DatabaseAlone;
import org.flywaydb.core.Flyway;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;
import tools.jackson.databind.JsonNode;

final class BackupCommands {
    private BackupCommands() {}

    @Command(
            name = "backup",
            description =
                    "Saves the whole database of a running server. The file holds secrets, so only you may read it.",
            footer = "%nExample: cbc backup cbc-2027-01-15.zip")
    static final class Take implements Callable<Integer> {
        @Parameters(
                paramLabel = "FILE",
                description = "An earlier file of this name is replaced once the new one is whole.")
        Path file;

        @Spec
        CommandSpec command;

        @Override
        public Integer call() throws IOException {
            Client client = Client.fromEnvironment();
            Path folder = file.toAbsolutePath().getParent();
            if (folder == null || !Files.isWritable(folder) || (Files.exists(file) && !Files.isRegularFile(file))) {
                throw new Cbc.Failure(Cbc.REFUSED, "cannot write the file " + file);
            }
            // A temporary file is open to its owner alone.
            Path partial = Files.createTempFile(folder, ".cbc-backup", ".partial");
            partial.toFile().deleteOnExit();
            try (FileChannel out = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                client.stream("POST", "/backup", null, answer -> answer.transferTo(Channels.newOutputStream(out)));
                out.force(true);
            }
            Manifest manifest;
            try (BackupFile backup = BackupFile.open(partial)) {
                manifest = backup.manifest();
            } catch (IllegalArgumentException e) {
                throw new Cbc.Failure(Cbc.UNREACHABLE, "the server did not complete the backup; its log has the cause");
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            try (FileChannel entries = FileChannel.open(folder)) {
                entries.force(true);
            }
            command.commandLine().getOut().println("Saved " + contents(manifest) + " in " + file + ".");
            return 0;
        }
    }

    @Command(
            name = "restore",
            description =
                    "Fills a new data folder or an empty database from a backup. It takes the settings of serve, and needs no server.",
            footer = "%nExample: cbc restore cbc-2027-01-15.zip --cbc.data-dir=/var/lib/cbc")
    static final class Fill implements Callable<Integer> {
        @Parameters(paramLabel = "FILE")
        Path file;

        @Unmatched
        List<String> settings = new ArrayList<>();

        @Spec
        CommandSpec command;

        @Override
        public Integer call() throws IOException {
            ServeCommand.refuseOtherThanSettings(settings, command);
            try (BackupFile backup = BackupFile.open(file)) {
                List<String> leftOut = restore(backup);
                command.commandLine()
                        .getOut()
                        .println(
                                Tables.printable(
                                        "Restored " + contents(backup.manifest()) + "."
                                                + (leftOut.isEmpty()
                                                        ? ""
                                                        : "\nThese tables are not the server's, and were left out: "
                                                                + leftOut)
                                                + "\nThe server will start paused. Start it, and run `cbc restored` to see what it would put on air."));
            }
            return 0;
        }

        private List<String> restore(BackupFile backup) throws IOException {
            try (ConfigurableApplicationContext database = DatabaseAlone.open(settings)) {
                return Restore.into(database.getBean(Flyway.class), backup);
            } catch (SQLException | RuntimeException e) {
                throw new Cbc.Failure(
                        Cbc.REFUSED,
                        "nothing was restored: "
                                + NestedExceptionUtils.getMostSpecificCause(e).getMessage());
            }
        }
    }

    @Command(
            name = "restored",
            description = "Lists what a server that is paused after a restore would put on air, and releases that.",
            footer = {"%nExamples:", "  cbc restored", "  cbc restored release"})
    static final class Restored implements Runnable {
        @Mixin
        Output output;

        @Override
        public void run() {
            output.print(Client.fromEnvironment().get("/restore"), Restored::describe);
        }

        @Command(name = "release", description = "Ends the pause, and puts the listed warnings on air.")
        void release(@Mixin Output out) {
            out.print(Client.fromEnvironment().call("POST", "/restore/release", null), Restored::describe);
        }

        private static String describe(JsonNode restore) {
            String origin = "The database was restored from a backup of "
                    + restore.path("backupTakenAt").asString();
            if (!restore.path("paused").asBoolean()) {
                return origin + ", and released at "
                        + restore.path("releasedAt").asString() + ".";
            }
            List<JsonNode> warnings = restore.path("warnings").valueStream().toList();
            List<JsonNode> campaigns = restore.path("campaigns").valueStream().toList();
            return origin + ", and the server is paused.\n"
                    + (warnings.isEmpty()
                            ? "No warning would go on air."
                            : "These warnings would go on air:\n" + Tables.warnings(warnings))
                    + (campaigns.isEmpty()
                            ? ""
                            : "\nThese campaigns would run again:\n" + Tables.of(campaigns, "id", "name", "nextRunAt"))
                    + "\nCancel what has been cancelled or replaced since the backup, and revoke the keys that have been revoked."
                    + "\nThen run `cbc restored release`.";
        }
    }

    private static String contents(Manifest manifest) {
        return manifest.rowsOf("warnings") + " warnings, " + manifest.rowsOf("cells") + " cells and "
                + manifest.rowsOf("peers") + " peers, as of " + manifest.takenAt();
    }
}
