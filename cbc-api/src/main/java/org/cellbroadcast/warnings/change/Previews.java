package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.access.Role;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.PreviewView;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.store.SerialStore;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.Transactions;
import org.springframework.stereotype.Service;

/** Shows the plan for a send, with what the gate would say to it. Its Serial Numbers are examples, since none is taken. */
@Service
public class Previews {
    private final RequestResolver resolver;
    private final Planner planner;
    private final Gate gate;
    private final SerialStore serials;
    private final Transactions transactions;
    private final Peers peers;
    private final Clock clock;

    Previews(
            RequestResolver resolver,
            Planner planner,
            Gate gate,
            SerialStore serials,
            Transactions transactions,
            Peers peers,
            Clock clock) {
        this.resolver = resolver;
        this.planner = planner;
        this.gate = gate;
        this.serials = serials;
        this.transactions = transactions;
        this.peers = peers;
        this.clock = clock;
    }

    public PreviewView of(Submission submission) {
        ResolvedRequest request = resolver.resolve(submission);
        Findings findings = request.findings();
        Instant now = clock.instant();
        StoredWarning blank = request.blank(null, now);
        Optional<Plan> plan = transactions.read(
                () -> findings.check("texts", () -> planner.planReadablePart(blank, request, serials.allocator())));
        List<Effect> effects = plan.map(Plan::effects)
                .orElseGet(() -> Effect.ofProposals(blank, request).toList());
        // A viewer previews on behalf of others, so its own limits say nothing.
        if (Caller.current().role().includes(Role.SENDER)) {
            request.limits().objectionsTo(effects).forEach(it -> findings.problem(it.field(), it.message()));
        }
        Warning shown = plan.flatMap(it -> findings.check("texts", it::outcome)).orElseGet(() -> {
            Warning example = request.example(now);
            planner.noticeUnserved(example, findings);
            return example;
        });
        Warning.State state = gate.needsApproval(blank.id(), effects)
                ? Warning.State.AWAITING_APPROVAL
                : shown.stateAt(clock.instant());
        return PreviewView.of(shown, state, request.proposals(), findings, peers.all(), clock.instant());
    }
}
