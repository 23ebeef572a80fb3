package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.AskedIdentifiers;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warning.Cut;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Policy;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.Restatement;
import org.cellbroadcast.warnings.Submission;
import org.springframework.stereotype.Component;

/**
 * Resolves a request's area to cells and picks its Message Identifiers (TS 23.041 9.4.1.2.2). That needs no lock, so it
 * is done before a transaction begins.
 */
@Component
class RequestResolver {
    private final Cells cells;
    private final Geocodes geocodes;
    private final Policy policy;
    private final Clock clock;

    RequestResolver(Cells cells, Geocodes geocodes, WarningSettings settings, Clock clock) {
        this.cells = cells;
        this.geocodes = geocodes;
        this.policy = settings.policy();
        this.clock = clock;
    }

    ResolvedRequest resolve(Submission submission) {
        return resolve(submission, Caller.current());
    }

    ResolvedRequest resolve(Submission submission, Caller sender) {
        long begun = System.nanoTime();
        CallerLimits limits = limitsOf(sender);
        Findings findings = submission.findings();
        Draft draft = submission.request().draft(geocodes, findings);
        boolean readable = findings.problems().isEmpty();
        Policy rules =
                submission.localLanguages().isEmpty() ? policy : policy.withLocalLanguages(submission.localLanguages());
        if (submission.restatement().manyTexts()) {
            rules = rules.withMaxTexts(Restatement.MAX_TEXTS);
        }
        List<Proposal> proposals =
                Composer.compose(draft, rules, limits.inventory(), sender.limits()::allows, clock.instant(), findings);
        return new ResolvedRequest(
                submission,
                limits,
                draft,
                AskedIdentifiers.of(draft),
                proposals.stream().map(limits::confine).toList(),
                readable,
                begun);
    }

    ResolvedCancel resolve(CancelRequest request) {
        return new ResolvedCancel(request, request.read(geocodes), limits());
    }

    /** What is to be taken from each message, by its id. */
    Map<String, Cut> resolve(Narrowing narrowing) {
        Findings findings = new Findings();
        Map<String, Cut> cuts = new HashMap<>();
        for (Narrowing.Remainder message : narrowing.messages()) {
            Optional<Area> area =
                    Optional.ofNullable(message.area()).flatMap(it -> it.readAwaitingCells("area", geocodes, findings));
            cuts.put(message.id(), Cut.outside(area.orElse(null), cells.inventory()));
        }
        findings.refuseIfFaulty();
        return cuts;
    }

    /** Those of the present caller. */
    CallerLimits limits() {
        return limitsOf(Caller.current());
    }

    CallerLimits limitsOf(Caller caller) {
        return CallerLimits.of(caller, cells.inventory(), geocodes);
    }
}
