package org.cellbroadcast.warnings.approval;

import java.util.List;
import java.util.Optional;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.warning.AlertClass;
import org.cellbroadcast.warning.Refusal;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Says which alerts need a second person, and which version that person may decide on.
 *
 * @param categories those that need approval: names, or identifiers as numbers
 */
@ConfigurationProperties("cbc.approval")
public record TwoPersonRule(@DefaultValue List<String> categories) {
    public TwoPersonRule {
        for (String category : categories) {
            if (Catalogue.named(category).isEmpty()
                    && !(category.strip().matches("\\d{1,5}") && Integer.parseInt(category.strip()) <= 0xFFFF)) {
                throw new IllegalArgumentException(
                        "CBC_APPROVAL_CATEGORIES: '" + category + "' is neither a category nor an identifier");
            }
        }
    }

    /** It looks at all that an alert conveys, or another language or Warning Type would get round it. */
    public boolean appliesTo(AlertClass alert) {
        return alert.conveyed()
                .anyMatch(identifier -> categories.stream()
                        .anyMatch(category -> Catalogue.isOfCategory(identifier, category)
                                || category.strip()
                                        .replaceFirst("^0+(?=\\d)", "")
                                        .equals(identifier.toString())));
    }

    /** Returns the pending version if it is the one that the approver has read, and refuses otherwise. */
    public static Approval toDecide(Optional<Approval> pending, int version) {
        Approval found =
                pending.orElseThrow(() -> Refusal.conflict("version", "no version of this warning awaits approval"));
        if (found.version() != version) {
            throw Refusal.conflict(
                    "version", "version " + found.version() + " awaits approval, not " + version + "; read it again");
        }
        return found;
    }
}
