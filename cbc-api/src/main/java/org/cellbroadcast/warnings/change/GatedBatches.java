package org.cellbroadcast.warnings.change;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.text.Sha256;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Problem;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warning.Serials;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.Batches;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.warnings.store.SerialStore;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningQueries;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Problems;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;

/** Takes each entry of a batch through the gate, all in one transaction. */
@Service
class GatedBatches extends Batches {
    /** Cells, counted once for each message. They are all in memory at once. */
    private static final long MAX_CELLS = 10_000_000;

    private final RequestResolver resolver;
    private final Planner planner;
    private final Gate gate;
    private final ChangeWriter writer;
    private final WarningChanges warnings;
    private final ApprovalDecisions approvals;
    private final SerialStore serials;
    private final Transactions transactions;
    private final WarningQueries queries;
    private final Clock clock;

    private static final class ResolvedBatch extends Batch {
        private final List<ResolvedRequest> entries;

        private ResolvedBatch(List<ResolvedRequest> entries) {
            this.entries = entries;
        }

        @Override
        public String meaning() {
            return Sha256.of(entries.stream().map(ResolvedRequest::fingerprint).collect(joining()));
        }

        @Override
        public Stream<MessageIdentifier> identifiersOf(int entry) {
            return entries.get(entry).identifiers();
        }
    }

    GatedBatches(
            RequestResolver resolver,
            Planner planner,
            Gate gate,
            ChangeWriter writer,
            WarningChanges warnings,
            ApprovalDecisions approvals,
            SerialStore serials,
            Transactions transactions,
            WarningQueries queries,
            Clock clock) {
        this.resolver = resolver;
        this.planner = planner;
        this.gate = gate;
        this.writer = writer;
        this.warnings = warnings;
        this.approvals = approvals;
        this.serials = serials;
        this.transactions = transactions;
        this.queries = queries;
        this.clock = clock;
    }

    @Override
    public Batch prepare(int size, IntFunction<Submission> reader) {
        AtomicLong cells = new AtomicLong();
        return new ResolvedBatch(each(size, i -> {
            if (cells.get() > MAX_CELLS) {
                throw Refusal.invalid(
                        "area",
                        "the entries before this one have over " + MAX_CELLS + " cells in all; split the campaign");
            }
            ResolvedRequest resolved = resolver.resolve(reader.apply(i));
            cells.addAndGet(resolved.proposals().stream()
                    .mapToLong(it -> it.area().size())
                    .sum());
            gate.refuseBeyond(
                    resolved.limits(),
                    Effect.ofProposals(blankOf(resolved), resolved).toList());
            resolved.findings().refuseIfFaulty();
            return resolved;
        }));
    }

    @Override
    public boolean needsApproval(Batch batch) {
        return entriesOf(batch).stream().anyMatch(entry -> {
            StoredWarning blank = blankOf(entry);
            return gate.needsApproval(
                    blank.id(), Effect.ofProposals(blank, entry).toList());
        });
    }

    @Override
    public void refuseUnlessMayApprove(Batch batch) {
        gate.refuseBeyond(
                resolver.limits().asApprover(),
                entriesOf(batch).stream()
                        .flatMap(entry -> Effect.ofProposals(blankOf(entry), entry))
                        .toList());
    }

    @Override
    public List<WarningView> send(Batch batch, boolean approved) {
        List<ResolvedRequest> entries = entriesOf(batch);
        Authority.Consent consent = approved
                ? Authority.Consent.GIVEN
                : needsApproval(batch) ? Authority.Consent.AWAITED : Authority.Consent.IF_NEEDED;
        return transactions.allocate(entries.stream().flatMap(ResolvedRequest::identifiers), () -> {
            Serials allocator = serials.allocator();
            return each(entries.size(), i -> {
                ResolvedRequest entry = entries.get(i);
                Plan plan = planner.submit(blankOf(entry), entry, allocator);
                return queries.view(writer.write(gate.judge(plan, new Authority(entry.limits(), null, consent))));
            });
        });
    }

    @Override
    public void approve(List<WarningView> all) {
        each(all.size(), i -> {
            if (Optional.ofNullable(all.get(i).approval())
                    .filter(it -> it.version() == 1 && it.state().equals("expired"))
                    .isPresent()) {
                throw Refusal.conflict(
                        "expiresAt",
                        "passed before the approval; cancel the campaign and submit it under another name, or approve its warnings one by one");
            }
            return i;
        });
        List<Optional<ApprovalDecisions.Prepared>> prepared = each(
                all.size(),
                i -> all.get(i).state().equals(Words.of(Warning.State.AWAITING_APPROVAL))
                                && all.get(i).version() == 1
                        ? approvals.prepare(all.get(i).id(), 1)
                        : Optional.empty());
        transactions.allocate(
                prepared.stream()
                        .flatMap(Optional::stream)
                        .flatMap(it -> it.request().identifiers()),
                () -> each(all.size(), i -> prepared.get(i).map(it -> queries.view(approvals.approve(it)))));
    }

    /** Each is locked in turn, so all callers take them in the same order. */
    @Override
    public void cancel(Collection<UUID> ids) {
        ids.stream().sorted().forEach(id -> warnings.cancel(id, CancelRequest.ALL, version -> true));
    }

    @Override
    public List<WarningView> find(List<UUID> ids) {
        Map<UUID, WarningView> found = queries.find(ids).stream().collect(toMap(WarningView::id, view -> view));
        return ids.stream().map(id -> requireNonNull(found.get(id))).toList();
    }

    private StoredWarning blankOf(ResolvedRequest entry) {
        return entry.blank(null, clock.instant());
    }

    private static List<ResolvedRequest> entriesOf(Batch batch) {
        return ((ResolvedBatch) batch).entries;
    }

    /** The status is that of the most basic fault: unreadable, forbidden, invalid, in conflict. */
    private static <T> List<T> each(int size, IntFunction<T> step) {
        List<HttpStatus> order = List.of(
                HttpStatus.BAD_REQUEST, HttpStatus.FORBIDDEN, HttpStatus.UNPROCESSABLE_CONTENT, HttpStatus.CONFLICT);
        List<T> results = new ArrayList<>();
        List<Problem> problems = new ArrayList<>();
        int worst = order.size() - 1;
        for (int i = 0; i < size; i++) {
            try {
                results.add(step.apply(i));
            } catch (Refusal | ApiException e) {
                Problems.Body body = requireNonNull(Problems.describe(e).getBody());
                String entry = "warnings[" + i + "]";
                body.problems().stream()
                        .limit(10)
                        .forEach(it -> problems.add(new Problem(
                                it.field().equals("body") ? entry : entry + "." + it.field(), it.message())));
                worst = Math.min(worst, Math.max(0, order.indexOf(HttpStatus.valueOf(body.status()))));
            }
        }
        if (!problems.isEmpty()) {
            throw new ApiException(order.get(worst), problems);
        }
        return results;
    }
}
