package org.cellbroadcast.warning;

import java.util.Optional;
import java.util.function.Predicate;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;

/** Picks the Message Identifiers of a draft by category, by language, and by what the phones in its area display. */
final class IdentifierChoice {

    private final Draft draft;
    private final DisplayTable table;
    private final Inventory inventory;
    private final Predicate<MessageIdentifier> allowed;
    private final Findings findings;

    IdentifierChoice(
            Draft draft,
            DisplayTable table,
            Inventory inventory,
            Predicate<MessageIdentifier> allowed,
            Findings findings) {
        this.draft = draft;
        this.table = table;
        this.inventory = inventory;
        this.allowed = allowed;
        this.findings = findings;
    }

    Optional<MessageIdentifier> withoutText(Footprint area) {
        return findings.check("category", draft.classification()::identifier)
                .map(standard -> draft.classification().isLevel() ? displayed(standard, area) : standard);
    }

    /**
     * @param main whether the text is to be shown whatever the language of the handset
     * @param noneLocal whether that is so only because no text is in a local language
     */
    Optional<MessageIdentifier> of(Draft.Text text, Footprint area, boolean main, boolean noneLocal) {
        String own = text.category();
        if (own != null && Catalogue.named(own).isEmpty()) {
            findings.problem(text.field("category"), "unknown; GET /api/v1/message-identifiers lists the names");
            return Optional.empty();
        }
        return findings.check("category", draft.classificationOf(text)::identifier)
                .map(asked -> {
                    if (own != null && !asked.isTest() && isAskedAsTest()) {
                        findings.problem(text.field("category"), "a test may not hold a live alert");
                    }
                    if (asked.equals(MessageIdentifier.GEOFENCE_TRIGGER)) {
                        findings.problem("texts", "a geo-fencing trigger is never shown; give its content as data");
                    }
                    if (asked.isAdditionalLanguage()) {
                        return asked;
                    }
                    MessageIdentifier standard = main ? asked : asked.twin().orElse(asked);
                    MessageIdentifier chosen = draft.asksForLevel(text) ? displayed(standard, area) : standard;
                    noticeLanguage(chosen, text.language().strip(), main, noneLocal);
                    return chosen;
                });
    }

    /** An alert must not fail for its parallel broadcast, so that is left out if the sender may not use its identifier. */
    Optional<MessageIdentifier> parallelOf(Draft.Text text, MessageIdentifier own) {
        Integer number = text.parallel();
        if (number == null) {
            return Optional.empty();
        }
        if (!Draft.Text.mayRunParallel(number, own)) {
            findings.problem(text.field("parallel"), "is 0-999, and applies only to a live alert other than ETWS");
            return Optional.empty();
        }
        MessageIdentifier parallel = new MessageIdentifier(number);
        if (!allowed.test(parallel)) {
            findings.notice("This key may not use identifier " + parallel + ", so there is no parallel broadcast.");
        }
        return Optional.of(parallel).filter(allowed);
    }

    /** The table gives no sender an identifier that it could not ask for by number. */
    private MessageIdentifier displayed(MessageIdentifier standard, Footprint area) {
        MessageIdentifier best = table.choose(standard, area, inventory, any -> true);
        if (best.equals(standard) || allowed.test(best)) {
            return best;
        }
        findings.notice("This key may not use identifier " + best + ", which more phones in the area display.");
        return table.choose(standard, area, inventory, allowed);
    }

    private boolean isAskedAsTest() {
        Classification asked = draft.classification();
        return (asked.category() != null || asked.messageIdentifier() != null)
                && findings.check("category", asked::identifier)
                        .filter(MessageIdentifier::isTest)
                        .isPresent();
    }

    private void noticeLanguage(MessageIdentifier identifier, String language, boolean main, boolean noneLocal) {
        if (main && noneLocal && identifier.twin().isPresent()) {
            findings.notice("No text is in a local language, so '" + language + "' takes the main identifier "
                    + identifier + ", which handsets do not filter by language.");
        } else if (!main && identifier.twin().isEmpty()) {
            findings.notice("Identifier " + identifier + " has no twin for additional languages, so '" + language
                    + "' is sent under it too, with a message code of its own. Handsets may show every language.");
        }
    }
}
