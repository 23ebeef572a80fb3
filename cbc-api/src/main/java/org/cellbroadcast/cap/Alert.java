package org.cellbroadcast.cap;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.text.Times;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Refusal;

/**
 * The envelope of a CAP message.
 *
 * @param referenceTimes by name, the sent times that its references give
 */
record Alert(
        Xml xml,
        Name name,
        OffsetDateTime sent,
        Status status,
        Type type,
        List<Name> references,
        Map<String, Instant> referenceTimes) {
    private static final Pattern NAMESPACE =
            Pattern.compile("|urn:oasis:names:tc:emergency:cap:1\\.[12](:.*)?|http://www\\.incident\\.com/cap/1\\.0");
    /** CAP forbids spaces in a name and commas between references. Senders write both. */
    private static final String REFERENCE =
            "\\G[\\s,]*+(?:(%s|[^,\\s]++)\\s*+,\\s*+([^,]{1,300}?)\\s*+,\\s*+(\\d{4}-[^,\\s]*+)|([^,\\s]++)(?:,([^,\\s]++),?)?(?=\\s|\\z))";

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

        @Override
        public String toString() {
            return sender + "," + identifier;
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
        Map<String, Instant> times = new HashMap<>();
        Optional<List<Name>> references =
                name.flatMap(own -> findings.check("references", () -> references(xml.text("references"), own, times)));
        findings.refuseIfFaulty();
        return new Alert(
                xml,
                name.orElseThrow(),
                sent.orElseThrow(),
                status.orElseThrow(),
                type.orElseThrow(),
                references.orElseThrow(),
                times);
    }

    /** The one alert in an envelope such as an EDXL Distribution Element. */
    private static Xml unwrapped(Xml root) {
        List<Xml> alerts = root.find("alert");
        if (alerts.size() != 1) {
            throw Refusal.invalid("alert", "the root element holds " + alerts.size() + " alerts; post each on its own");
        }
        Xml alert = alerts.get(0);
        if (alert.text("status").equalsIgnoreCase("Actual")
                && root.find("distributionStatus").stream()
                        .anyMatch(it -> it.text().matches("(?is).*(test|exercise|system).*"))) {
            throw Refusal.invalid("status", "is Actual, but the distributionStatus of its envelope is not");
        }
        return alert;
    }

    /** Each is sender,identifier,sent. A bare identifier is taken to be the sender's own. */
    private static List<Name> references(String text, Name own, Map<String, Instant> times) {
        Matcher reference = Pattern.compile(REFERENCE.formatted(Pattern.quote(own.sender())))
                .matcher(text);
        List<Name> names = new ArrayList<>();
        int end = 0;
        while (names.size() <= MAX_REFERENCES && reference.find()) {
            end = reference.end();
            if (reference.group(1) != null) {
                Name name = new Name(reference.group(1), reference.group(2));
                names.add(name);
                // A time without an offset, or a garbled one, leaves the name to find the message.
                Optional.of(reference.group(3))
                        .filter(Alert::hasOffset)
                        .flatMap(it -> new Findings()
                                .check("sent", () -> time(it, ZoneOffset.UTC).toInstant()))
                        .ifPresent(it -> times.merge(
                                name.toString(), it, BinaryOperator.maxBy(Comparator.<Instant>naturalOrder())));
            } else {
                names.add(
                        reference.group(5) == null
                                ? new Name(own.sender(), reference.group(4))
                                : new Name(reference.group(4), reference.group(5)));
            }
        }
        if (names.size() > MAX_REFERENCES
                || !text.substring(end).replace(',', ' ').isBlank()) {
            throw new IllegalArgumentException(
                    "must be up to " + MAX_REFERENCES + " times sender,identifier,sent with spaces between");
        }
        return names;
    }

    /** CAP demands an offset, and hand-written messages lack it. */
    static OffsetDateTime time(String text, ZoneOffset ifMissing) {
        try {
            // XML Schema also calls midnight 24:00:00 of the day before.
            String plain = text.replace("T24:00:00", "T00:00:00");
            OffsetDateTime time = (hasOffset(plain)
                            ? Times.parse(plain)
                            : Times.parse(plain + "Z").withOffsetSameLocal(ifMissing))
                    .plusDays(plain.equals(text) ? 0 : 1);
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

    /** What it says, however it is laid out. */
    String content() {
        return status + " " + names()
                + xml.all("info").stream().map(Xml::canonical).toList();
    }

    List<Info> infos() {
        return Info.allOf(this);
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

    /** Its own, then those of the messages that it supersedes. */
    List<String> names() {
        return Stream.concat(Stream.of(name), type == Type.ALERT ? Stream.empty() : references.stream())
                .map(Name::toString)
                .distinct()
                .toList();
    }
}
