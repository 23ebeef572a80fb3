package org.cellbroadcast.identifiers;

import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.web.Api;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping(Api.V1 + "/message-identifiers")
class IdentifierController {

    /**
     * A row of the catalogue.
     *
     * @param messageIdentifier absent when a whole range is listed
     * @param twin the same class for additional languages, or from one of those, for the local language
     */
    record IdentifierView(
            @Nullable Integer messageIdentifier,
            int first,
            int last,
            String meaning,
            List<String> names,
            @Nullable String wea,
            @Nullable String euAlert,
            @Nullable String kpas,
            @Nullable Integer twin,
            boolean optOut,
            boolean languageFiltering,
            boolean sendable,
            boolean etws,
            boolean test) {

        static IdentifierView of(MessageIdentifier identifier, boolean alone) {
            Catalogue.Entry entry = Catalogue.entryOf(identifier);
            return new IdentifierView(
                    alone || entry.first() == entry.last() ? identifier.value() : null,
                    entry.first(),
                    entry.last(),
                    entry.meaning(),
                    entry.names(),
                    entry.wea(),
                    entry.euAlert(),
                    entry.kpas(),
                    identifier.twin().map(MessageIdentifier::value).orElse(null),
                    entry.optOut(),
                    identifier.isAdditionalLanguage(),
                    entry.sendable(),
                    identifier.isEtws(),
                    identifier.isTest());
        }
    }

    @GetMapping
    @Operation(summary = "List the ranges of all 65,536 Message Identifiers")
    Paged<IdentifierView> listIdentifiers(Paging paging) {
        long after = paging.after(-1);
        return paging.of(
                Catalogue.entries().stream().filter(entry -> entry.first() > after),
                Catalogue.Entry::first,
                entry -> IdentifierView.of(new MessageIdentifier(entry.first()), false));
    }

    @GetMapping("/{id}")
    @Operation(summary = "Look up a Message Identifier by number or by category name")
    IdentifierView getIdentifier(@PathVariable String id) {
        boolean number = id.matches("\\d{1,5}") && Integer.parseInt(id) <= 0xFFFF;
        return IdentifierView.of(
                number
                        ? new MessageIdentifier(Integer.parseInt(id))
                        : Catalogue.named(id)
                                .orElseThrow(() -> ApiException.notFound("identifier; they run from 0 to 65535")),
                true);
    }
}
