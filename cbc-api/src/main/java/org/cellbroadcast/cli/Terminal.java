package org.cellbroadcast.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.Console;
import java.io.PrintWriter;
import java.util.function.Supplier;
import org.cellbroadcast.cbs.MessageIdentifier;
import tools.jackson.databind.JsonNode;

/** The person at the keyboard, if there is one. */
final class Terminal {
    private Terminal() {}

    /** From Java 22 to 24 there is a console even where input or output is redirected. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isInteractive() {
        Console console = System.console();
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Console.isTerminal is missing", e);
        }
    }

    /** Shows a preview and asks before a live alert; a test needs no answer. */
    static void confirm(Supplier<JsonNode> preview, PrintWriter out) {
        if (!isInteractive()) {
            return;
        }
        JsonNode shown = preview.get();
        boolean live = shown.findValues("messageIdentifier").stream()
                .anyMatch(identifier -> !new MessageIdentifier(identifier.asInt()).isTest());
        if (live) {
            out.println(Tables.printable(shown.has("counts") ? Tables.campaignInFull(shown) : Tables.warning(shown)));
            out.print("This is a LIVE alert, not a test. Type yes to send it: ");
            out.flush();
            if (!"yes"
                    .equalsIgnoreCase(
                            requireNonNullElse(requireNonNull(System.console()).readLine(), "")
                                    .strip())) {
                throw new Cbc.Failure(Cbc.REFUSED, "nothing was sent");
            }
        }
    }
}
