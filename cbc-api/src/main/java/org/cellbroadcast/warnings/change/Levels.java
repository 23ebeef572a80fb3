package org.cellbroadcast.warnings.change;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.AskedIdentifiers;
import org.cellbroadcast.warning.DisplayTable;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.WarningRequest;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.warnings.store.VersionRequests;
import org.springframework.stereotype.Component;

/**
 * A level takes the identifier that phones display, which need not be its standard one. This sees to it that such a move
 * changes no right and no need for approval, and alerts nobody again.
 */
@Component
class Levels {
    private final VersionRequests requests;
    private final Geocodes geocodes;
    private final Cells cells;
    private final DisplayTable table;

    Levels(VersionRequests requests, Geocodes geocodes, Cells cells, WarningSettings settings) {
        this.requests = requests;
        this.geocodes = geocodes;
        this.cells = cells;
        this.table = settings.table();
    }

    /** The proposals of an update, each with the identifiers of its level under which an unchanged text goes on. */
    List<Proposal> continuing(Warning warning, ResolvedRequest request) {
        return request.asked().continuing(request.proposals(), warning, askedFor(warning));
    }

    /** Restates the effects on a warning's present messages in the terms in which these were asked for. */
    Function<Effect, Stream<Effect>> asAsked(Warning warning) {
        AskedIdentifiers asked = askedFor(warning);
        return effect -> restate(effect, asked);
    }

    /** The same for a version that has needed approval. It no longer has its request once it is decided on. */
    Function<Effect, Stream<Effect>> asAsked(Approval approval) {
        AskedIdentifiers asked = read(Optional.ofNullable(approval.request()).map(VersionRequests::withoutAreas));
        return effect -> restate(effect, asked);
    }

    static Stream<Effect> restate(Effect effect, AskedIdentifiers asked) {
        return asked.asAsked(effect.alert())
                .map(alert -> new Effect(effect.kind(), effect.subject(), alert, effect.area()));
    }

    void noticeUndisplayed(Warning warning, Findings findings) {
        warning.current().forEach(message -> table.notice(message.broadcast(), cells.inventory(), findings));
    }

    private AskedIdentifiers askedFor(Warning warning) {
        boolean mayHaveMoved = warning.current().stream()
                .anyMatch(it ->
                        Catalogue.levelOf(it.broadcast().key().identifier()).size() > 1);
        return mayHaveMoved ? read(requests.latestWithoutAreas(warning.id())) : AskedIdentifiers.NONE;
    }

    private AskedIdentifiers read(Optional<WarningRequest> request) {
        return request.map(it -> AskedIdentifiers.of(it.draft(geocodes, new Findings())))
                .orElse(AskedIdentifiers.NONE);
    }
}
