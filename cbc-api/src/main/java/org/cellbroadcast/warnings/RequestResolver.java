package org.cellbroadcast.warnings;

import java.time.Clock;
import java.util.List;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Policy;
import org.cellbroadcast.warning.Proposal;
import org.springframework.stereotype.Component;

/** Works requests out. It needs no lock, so it is done before a transaction begins. */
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
        long begun = System.nanoTime();
        Inventory inventory = cells.inventory();
        Findings findings = submission.findings();
        Draft draft = submission.request().draft(geocodes, findings);
        Policy rules = submission.localLanguages().isEmpty()
                ? policy
                : new Policy(
                        submission.localLanguages(), policy.scope(), policy.plainPunctuation(), policy.fenceLimits());
        List<Proposal> proposals = Composer.compose(draft, rules, inventory, clock.instant(), findings);
        CallerLimits rights = rights();
        return new ResolvedRequest(
                submission,
                inventory,
                draft,
                proposals.stream().map(rights::confined).toList(),
                rights.toSend(proposals),
                begun);
    }

    /** Those of the present caller. */
    CallerLimits rights() {
        return CallerLimits.of(Caller.current(), cells.inventory(), geocodes);
    }
}
