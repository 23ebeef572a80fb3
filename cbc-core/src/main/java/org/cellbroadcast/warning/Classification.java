package org.cellbroadcast.warning;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.jspecify.annotations.Nullable;

/** The three ways to say what kind of alert a warning is. */
public record Classification(
        @Nullable String category,
        @Nullable String severity,
        @Nullable String urgency,
        @Nullable String certainty,
        @Nullable Integer messageIdentifier) {

    private static final int FIRST_OF_TRIPLES = 4371;
    private static final int LAST_EXTREME = 4372;

    public static Classification of(String category) {
        return new Classification(category, null, null, null, null);
    }

    /** A text's own category takes the place of the warning's. */
    Classification withCategory(String own) {
        if (category == null && hasTriple()) {
            return new Classification(own, severity, urgency, certainty, null);
        }
        return category != null && word(category).equals(word(own)) ? this : of(own);
    }

    /**
     * The identifier for the local language, or the very one that was given as a number.
     *
     * @throws Refusal if there is none, or two ways disagree
     */
    public MessageIdentifier identifier() {
        if (messageIdentifier == null) {
            return byName();
        }
        if (messageIdentifier < 0 || messageIdentifier > 0xFFFF) {
            throw Refusal.invalid("messageIdentifier", messageIdentifier + " is outside 0-65535");
        }
        MessageIdentifier explicit = new MessageIdentifier(messageIdentifier);
        Catalogue.Entry entry = Catalogue.entryOf(explicit);
        if (!entry.sendable()) {
            throw Refusal.invalid(
                    "messageIdentifier",
                    explicit + " is reserved, and TS 23.041 9.4.1.2.2 forbids networks to send it (" + entry.first()
                            + "-" + entry.last() + ": " + entry.meaning() + ")");
        }
        if (category != null || hasTriple()) {
            MessageIdentifier named = byName();
            if (!named.equals(explicit) && !named.twin().equals(Optional.of(explicit))) {
                throw Refusal.invalid(
                        "messageIdentifier",
                        explicit + " disagrees with the category or CAP values, which mean " + named
                                + "; give only one");
            }
        }
        return explicit;
    }

    private MessageIdentifier byName() {
        if (category == null) {
            if (!hasTriple()) {
                throw Refusal.invalid(
                        "category",
                        "missing; give a category, or severity, urgency and certainty, or a messageIdentifier");
            }
            return byTriple();
        }
        MessageIdentifier named = Catalogue.named(category)
                .orElseThrow(() -> Refusal.invalid(
                        "category",
                        "unknown; use presidential, extreme, severe, amber, public-safety, info, monthly-test, exercise,"
                                + " operator, local-test, earthquake, tsunami, earthquake-tsunami, etws-test, etws-other"
                                + " or another name from GET /api/v1/message-identifiers"));
        if (!hasTriple() || !Catalogue.isLevel(category)) {
            return named;
        }
        boolean extreme = named.value() <= LAST_EXTREME;
        MessageIdentifier picked = byTriple();
        if (extreme != (picked.value() <= LAST_EXTREME)) {
            throw Refusal.invalid(
                    "category",
                    "severity, urgency and certainty make this " + (extreme ? "a severe" : "an extreme") + " alert ("
                            + picked + "), not " + word(category));
        }
        return picked;
    }

    /** Whether it names a level, by its name or by CAP's values, and leaves the identifier open. */
    boolean isLevel() {
        return messageIdentifier == null && (category == null ? hasTriple() : Catalogue.isLevel(category));
    }

    /** In how many of severity, urgency and certainty two identifiers of one level differ. */
    static int differences(MessageIdentifier one, MessageIdentifier other) {
        return Integer.bitCount(
                (one.main().value() - FIRST_OF_TRIPLES) ^ (other.main().value() - FIRST_OF_TRIPLES));
    }

    private boolean hasTriple() {
        return severity != null || urgency != null || certainty != null;
    }

    private MessageIdentifier byTriple() {
        return new MessageIdentifier(FIRST_OF_TRIPLES
                + 4 * pick("severity", severity, "extreme", "severe")
                + 2 * pick("urgency", urgency, "immediate", "expected")
                + pick("certainty", certainty, "observed", "likely"));
    }

    private static int pick(String field, @Nullable String value, String first, String second) {
        if (value == null) {
            throw Refusal.invalid(field, "missing; severity, urgency and certainty go together");
        }
        int index = List.of(first, second).indexOf(word(value));
        if (index < 0) {
            throw Refusal.invalid(
                    field,
                    "only " + first + " and " + second + " map to a Message Identifier; otherwise give a category such"
                            + " as public-safety");
        }
        return index;
    }

    private static String word(String text) {
        return text.strip().toLowerCase(Locale.ROOT);
    }
}
