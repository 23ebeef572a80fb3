package org.cellbroadcast.warnings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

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
    private final ChangeWriter writer;
    private final WarningChanges warnings;
    private final ApprovalDecisions approvals;
    private final TwoPersonRule approval;
    private final Transactions transactions;

    private final WarningQueries queries;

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
            ChangeWriter writer,
            WarningChanges warnings,
            ApprovalDecisions approvals,
            TwoPersonRule approval,
            Transactions transactions,
            WarningQueries queries) {
        this.resolver = resolver;
        this.writer = writer;
        this.warnings = warnings;
        this.approvals = approvals;
        this.approval = approval;
        this.transactions = transactions;

        this.queries = queries;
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
            resolved.refuseIfFaulty();
            return resolved;
        }));
    }

    @Override
    public boolean needsApproval(Batch batch) {
        return approval.isNeededFor(entriesOf(batch).stream().flatMap(ResolvedRequest::identifiers));
    }

    @Override
    public void refuseUnlessMayApprove(Batch batch) {
        CallerLimits rights = resolver.rights();
        CallerLimits.refuse(entriesOf(batch).stream()
                .flatMap(entry -> rights.toApprove(entry.proposals()).stream())
                .distinct()
                .toList());
    }

    @Override
    public List<WarningView> send(Batch batch, boolean approved) {
        boolean held = !approved && needsApproval(batch);
        return transactions.allocate(entriesOf(batch).stream().flatMap(ResolvedRequest::identifiers), () -> {
            Serials serials = writer.serials();
            return each(
                    entriesOf(batch).size(),
                    i -> queries.view(warnings.issue(entriesOf(batch).get(i), serials, null, held)));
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
        List<Optional<ApprovalDecisions.Ready>> ready = each(
                all.size(),
                i -> all.get(i).state().equals(Words.of(Warning.State.AWAITING_APPROVAL))
                                && all.get(i).version() == 1
                        ? approvals.prepare(all.get(i).id(), 1)
                        : Optional.empty());
        transactions.allocate(
                ready.stream()
                        .flatMap(Optional::stream)
                        .flatMap(it -> it.resolved().identifiers()),
                () -> each(all.size(), i -> ready.get(i).map(it -> queries.view(approvals.enact(it)))));
    }

    /** In one order for all callers, since each is locked. */
    @Override
    public void cancel(Collection<UUID> ids) {
        ids.stream().sorted().forEach(id -> warnings.cancel(id, CancelRequest.ALL, version -> true));
    }

    @Override
    public List<WarningView> find(List<UUID> ids) {
        Map<UUID, WarningView> found = queries.find(ids).stream().collect(toMap(WarningView::id, view -> view));
        return ids.stream().map(id -> requireNonNull(found.get(id))).toList();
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
