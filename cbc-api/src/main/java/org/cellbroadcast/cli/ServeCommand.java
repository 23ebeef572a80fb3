package org.cellbroadcast.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.cellbroadcast.server.Server;
import org.slf4j.LoggerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        description =
                "Runs the server. Settings come from the environment, application.yaml, or flags such as --server.port=9000.",
        footer = "%nExample: cbc serve --cbc.data-dir=/var/lib/cbc")
final class ServeCommand implements Callable<Integer> {
    @CommandLine.Unmatched
    List<String> settings = new ArrayList<>();

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws InterruptedException {
        refuseOtherThanSettings(settings, command);
        ConfigurableApplicationContext server = start(settings);
        String ready = "The server is ready at " + Server.urlOf(server);
        if (server.getEnvironment()
                .getProperty("logging.structured.format.console", "")
                .isBlank()) {
            command.commandLine().getOut().println(ready);
        } else {
            LoggerFactory.getLogger(ServeCommand.class).info(ready);
        }
        return untilInterrupted();
    }

    /** Spring would pass over anything else in silence. */
    static void refuseOtherThanSettings(List<String> settings, CommandSpec command) {
        settings.stream()
                .filter(it -> !it.matches("(?s)--[\\w-]+\\.[^=]+=.*|--debug"))
                .findFirst()
                .ifPresent(wrong -> {
                    throw new CommandLine.ParameterException(
                            command.commandLine(), "'" + wrong + "' is not a setting such as --server.port=9000");
                });
    }

    static ConfigurableApplicationContext start(List<String> settings, Object... beans) {
        try {
            return Server.start(settings, beans);
        } catch (RuntimeException e) {
            throw new Cbc.Failure(
                    Cbc.REFUSED,
                    "the server did not start: "
                            + org.springframework.core.NestedExceptionUtils.getMostSpecificCause(e)
                                    .getMessage());
        }
    }

    /** A signal ends the process; Spring's shutdown hook closes the server. */
    static int untilInterrupted() throws InterruptedException {
        new CountDownLatch(1).await();
        return 0;
    }
}
