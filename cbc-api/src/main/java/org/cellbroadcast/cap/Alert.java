package org.cellbroadcast.cap;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.text.Times;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;

/** The envelope of a CAP message. */
record Alert(Xml xml, Name name, OffsetDateTime sent, Status status, Type type, List<Name> references) {
    private static final Pattern NAMESPACE =
            Pattern.compile("|urn:oasis:names:tc:emergency:cap:1\\.[12](:.*)?|http://www\\.incident\\.com/cap/1\\.0");
    private static final int MAX_NAME = 300;
    private static final int MAX_REFERENCES = 1000;

    enum Status {
        ACTUAL,
        EXERCISE,
        TEST,
        SYSTEM,
        DRAFT
    }

    enum Type {
        ALERT,
        UPDATE,
        CANCEL,
        ACK,
        ERROR
    }

    record Name(String sender, String identifier) {
        Name {
            if (sender.isEmpty()
                    || identifier.isEmpty()
                    || sender.length() > MAX_NAME
                    || identifier.length() > MAX_NAME) {
                throw new IllegalArgumentException("sender and identifier each have 1 to " + MAX_NAME + " characters");
            }
        }
    }

    static Alert of(Xml root) {
        Xml xml = root.name().equals("alert") ? root : unwrapped(root);
        if (!NAMESPACE.matcher(xml.namespace()).matches()) {
            throw Refusal.invalid("alert", "is not in the namespace of CAP 1.2, 1.1 or 1.0");
        }
        Findings findings = new Findings();
        Optional<Name> name = findings.check("identifier", () -> new Name(xml.text("sender"), xml.text("identifier")));
        Optional<OffsetDateTime> sent = findings.check("sent", () -> time(xml.text("sent"), ZoneOffset.UTC));
        Optional<Status> status = findings.check("status", () -> Words.parse(Status.class, xml.text("status")));
        Optional<Type> type = findings.check("msgType", () -> Words.parse(Type.class, xml.text("msgType")));
        Optional<List<Name>> references =
                name.flatMap(own -> findings.check("references", () -> references(xml.text("references"), own)));
        findings.refuseIfFaulty();
        return new Alert(
                xml,
                name.orElseThrow(),
                sent.orElseThrow(),
                status.orElseThrow(),
                type.orElseThrow(),
                references.orElseThrow());
    }

    private static Xml unwrapped(Xml root) {
        List<Xml> alerts = root.all("alert");
        if (alerts.size() != 1) {
            throw Refusal.invalid("alert", "the root element holds " + alerts.size() + " alerts; post each on its own");
        }
        return alerts.get(0);
    }

    /** Each is sender,identifier,sent. A bare identifier is taken to be the sender's own. */
    private static List<Name> references(String text, Name own) {
        List<String> words = Arrays.stream(
                        text.replaceAll("(?<!\\s)\\s*+,\\s*+", ",").split("\\s+"))
                .filter(word -> !word.isEmpty())
                .toList();
        if (words.size() > MAX_REFERENCES) {
            throw new IllegalArgumentException("names more than " + MAX_REFERENCES + " messages");
        }
        return words.stream()
                .map(word -> word.split(",", -1))
                .map(parts -> parts.length == 1 ? new Name(own.sender(), parts[0]) : new Name(parts[0], parts[1]))
                .distinct()
                .toList();
    }

    /** CAP demands an offset, and hand-written messages lack it. */
    static OffsetDateTime time(String text, ZoneOffset ifMissing) {
        try {
            OffsetDateTime time = hasOffset(text)
                    ? Times.parse(text)
                    : Times.parse(text + "Z").withOffsetSameLocal(ifMissing);
            if (time.getYear() < 1970 || time.getYear() > 9999) {
                throw new IllegalArgumentException("the year is out of range");
            }
            return time;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("'" + text + "' is not a time such as 2027-01-15T12:00:00+01:00", e);
        }
    }

    static boolean hasOffset(String time) {
        return time.matches("(?i).*:\\d\\d(\\.\\d+)?(Z|[+-][\\d:]+)");
    }

    boolean isDrill() {
        return status == Status.EXERCISE || status == Status.TEST;
    }

    /** A heartbeat, a link test or somebody's reply. A test that names no area has nowhere to go. */
    boolean isHousekeeping() {
        return status == Status.SYSTEM
                || type == Type.ACK
                || type == Type.ERROR
                || (status == Status.TEST
                        && type == Type.ALERT
                        && xml.all("info").stream()
                                .allMatch(info -> info.all("area").isEmpty()));
    }

    /** The reasons for which the message may not be acted on, whatever it says. */
    void check(Findings findings) {
        if (status == Status.DRAFT) {
            findings.problem("status", "a Draft is never broadcast");
        }
        if (!xml.text("scope").equalsIgnoreCase("Public")) {
            findings.problem("scope", "must be Public, since every handset in the area receives a broadcast");
        }
    }

    /** The messages that it supersedes. Some senders keep one identifier throughout. */
    List<Name> names() {
        return Stream.concat(Stream.of(name), type == Type.ALERT ? Stream.empty() : references.stream())
                .distinct()
                .toList();
    }
}
