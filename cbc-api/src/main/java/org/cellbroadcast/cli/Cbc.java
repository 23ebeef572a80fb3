package org.cellbroadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.cellbroadcast.sim.SimCommand;
import org.cellbroadcast.text.Json;
import org.cellbroadcast.warning.Problem;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.core.JacksonException;

@Command(
        name = "cbc",
        description = "An open Cell Broadcast Centre. Commands that talk to a server read CBC_URL and CBC_KEY.",
        exitCodeListHeading = "Exit codes:%n",
        exitCodeList = {
            "0:done",
            "1:refused, or faulty input",
            "2:wrong usage",
            "3:the server or its database is unreachable",
            "4:with --wait: accepted, but not confirmed everywhere",
            "5:accepted, and awaiting approval"
        },
        versionProvider = Cbc.Version.class)
public final class Cbc {
    static final int REFUSED = 1;
    static final int UNREACHABLE = 3;
    static final int INCOMPLETE = 4;
    static final int AWAITING_APPROVAL = 5;

    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            ServeCommand.class,
            SimCommand.class,
            SendCommand.class,
            WarningCommands.Update.class,
            WarningCommands.Cancel.class,
            WarningCommands.ListAll.class,
            WarningCommands.Show.class,
            ApprovalCommands.Queue.class,
            ApprovalCommands.Approve.class,
            ApprovalCommands.Reject.class,
            CampaignCommands.class,
            PeerCommands.class,
            CellCommands.class,
            GeocodeCommands.class,
            KeyCommands.class,
            AuditCommands.class,
            BackupCommands.Take.class,
            BackupCommands.Fill.class,
            BackupCommands.Restored.class,
            CodecCommands.Encode.class,
            CodecCommands.Decode.class,
            CompletionCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Cbc() {}

    public static void main(String[] args) {
        // Whatever the locale: under LANG=C, Java 17 would print every accent of a warning as a question mark.
        System.exit(commandLine(args.length == 0 ? "" : args[0])
                .setOut(new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true))
                .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler(Cbc::explain)
                .execute(args));
    }

    /** Reading the options of every command takes a quarter of a second, so a known command is set up alone. */
    static CommandLine commandLine(String name) {
        CommandLine root = new CommandLine(new Cbc());
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> type.getAnnotation(Command.class).name().equals(name))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
        return root;
    }

    private static int explain(Exception error, CommandLine command, CommandLine.ParseResult parsed) throws Exception {
        String message;
        if (error instanceof JacksonException json) {
            Problem problem = Json.explain(json);
            message = problem.field() + ": " + problem.message();
        } else if (error instanceof NoSuchFileException || error instanceof AccessDeniedException) {
            message = "cannot read " + error.getMessage();
        } else if (error instanceof Failure
                || error instanceof IllegalArgumentException
                || error instanceof IOException) {
            message = error.getMessage();
        } else {
            throw error;
        }
        command.getErr().println("cbc: " + Tables.printable(String.valueOf(message)));
        return error instanceof Failure failure ? failure.exitCode : REFUSED;
    }

    /** Ends a command with a message and no stack trace. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        final int exitCode;

        Failure(int exitCode, String message) {
            super(message);
            this.exitCode = exitCode;
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"cbc " + Cbc.class.getPackage().getImplementationVersion()};
        }
    }
}
