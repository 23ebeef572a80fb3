package org.cellbroadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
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
        subcommands = {
            DemoCommand.class, ServeCommand.class, SimCommand.class, WarningCommands.Send.class,
                    WarningCommands.Update.class, WarningCommands.Cancel.class,
            WarningCommands.ListAll.class, WarningCommands.Show.class, PeerCommands.class, CellCommands.class,
                    CodecCommands.Encode.class, CodecCommands.Decode.class
        },
        exitCodeListHeading = "Exit codes:%n",
        exitCodeList = {
            "0:done",
            "1:refused, or faulty input",
            "2:wrong usage",
            "3:the server or its database is unreachable",
            "4:with --wait: accepted, but not confirmed everywhere"
        },
        versionProvider = Cbc.Version.class)
public final class Cbc {
    static final int REFUSED = 1;
    static final int UNREACHABLE = 3;
    static final int INCOMPLETE = 4;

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
        System.exit(new CommandLine(new Cbc())
                .setOut(new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true))
                .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler(Cbc::explain)
                .execute(args));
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
