package org.cellbroadcast.warnings;

import java.util.List;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** @param categories those that need a second person: names, or identifiers as numbers */
@ConfigurationProperties("cbc.approval")
record TwoPersonRule(@DefaultValue List<String> categories) {
    TwoPersonRule {
        for (String category : categories) {
            if (Catalogue.named(category).isEmpty()
                    && !(category.strip().matches("\\d{1,5}") && Integer.parseInt(category.strip()) <= 0xFFFF)) {
                throw new IllegalArgumentException(
                        "CBC_APPROVAL_CATEGORIES: '" + category + "' is neither a category nor an identifier");
            }
        }
    }

    /** A number takes in its twin, or another language would get round it. */
    boolean isNeededFor(Stream<MessageIdentifier> identifiers) {
        return identifiers
                .flatMap(it -> Stream.concat(Stream.of(it), it.twin().stream()))
                .anyMatch(identifier -> categories.stream()
                        .anyMatch(category -> Catalogue.isOfCategory(identifier, category)
                                || category.strip()
                                        .replaceFirst("^0+(?=\\d)", "")
                                        .equals(identifier.toString())));
    }
}
