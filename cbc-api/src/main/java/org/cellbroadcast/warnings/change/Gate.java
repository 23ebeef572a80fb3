package org.cellbroadcast.warnings.change;

import java.util.List;
import java.util.UUID;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.database.Pause;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warnings.approval.TwoPersonRule;
import org.cellbroadcast.web.ApiException;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/**
 * The one place that decides whether a change is refused, waits for approval, or goes ahead. It looks only at what a
 * {@link Plan} would do, never at the request, so no way of asking can get round it.
 */
@Component
class Gate {
    /** A plan that has passed. Only the gate can make one, and the {@link ChangeWriter} takes nothing else. */
    static final class Clearance {
        final Plan plan;
        final Caller sender;
        final boolean awaitsApproval;

        private Clearance(Plan plan, Caller sender, boolean awaitsApproval) {
            this.plan = plan;
            this.sender = sender;
            this.awaitsApproval = awaitsApproval;
        }
    }

    private final TwoPersonRule rule;

    private final Pause pause;

    Gate(TwoPersonRule rule, Pause pause) {
        this.pause = pause;
        this.rule = rule;
    }

    /** Refuses with 403 what lies beyond the limits of its sender or approver, then a plan that has a fault, and with 503 a start during a {@link Pause}. The server's own acts wait for a leader anyway. */
    Clearance judge(Plan plan, Authority authority) {
        CallerLimits approver = authority.approver();
        if (approver != null) {
            refuseBeyond(approver.asApprover(), plan.effects());
        }
        refuseBeyond(authority.sender(), plan.effects());
        if (plan.fault() != null) {
            throw plan.fault();
        }
        if (plan.effects().stream().anyMatch(effect -> effect.kind() == Effect.Kind.START)
                && !authority.sender().caller().equals(Caller.SERVER)) {
            pause.refuseIfPaused();
        }
        boolean waits = switch (authority.consent()) {
            case IF_NEEDED ->
                plan.isSendOrUpdate() && needsApproval(plan.before().id(), plan.effects());
            case AWAITED -> true;
            case GIVEN -> false;
        };
        return new Clearance(plan, authority.sender().caller(), waits);
    }

    void refuseBeyond(CallerLimits limits, List<Effect> effects) {
        List<Problem> objections = limits.objectionsTo(effects);
        if (!objections.isEmpty()) {
            throw new ApiException(HttpStatus.FORBIDDEN, objections);
        }
    }

    /** A version waits if its warning is or becomes one that needs approval. What it stops elsewhere does not count. */
    boolean needsApproval(UUID warning, List<Effect> effects) {
        return effects.stream()
                .filter(effect -> effect.subject().warning().equals(warning))
                .filter(effect -> effect.kind() == Effect.Kind.START || effect.kind() == Effect.Kind.ALTER)
                .anyMatch(effect -> rule.appliesTo(effect.alert()));
    }
}
