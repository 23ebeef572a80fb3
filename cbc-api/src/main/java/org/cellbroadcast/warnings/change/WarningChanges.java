package org.cellbroadcast.warnings.change;

import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.warning.Cut;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.warnings.CancelRequest;
import org.cellbroadcast.warnings.Narrowing;
import org.cellbroadcast.warnings.Submission;
import org.cellbroadcast.warnings.store.SerialStore;
import org.cellbroadcast.warnings.store.StoredWarning;
import org.cellbroadcast.warnings.store.Transactions;
import org.cellbroadcast.warnings.store.WarningStore;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;

/** What senders do to warnings. Each method takes the same steps: resolve, lock, plan, judge, write and commit. */
@Service
public class WarningChanges {
    private final RequestResolver resolver;
    private final Planner planner;
    private final CancelPlanner cancelPlanner;
    private final Gate gate;
    private final ChangeWriter writer;
    private final WarningStore store;
    private final SerialStore serials;
    private final Transactions transactions;
    private final Clock clock;

    WarningChanges(
            RequestResolver resolver,
            Planner planner,
            CancelPlanner cancelPlanner,
            Gate gate,
            ChangeWriter writer,
            WarningStore store,
            SerialStore serials,
            Transactions transactions,
            Clock clock) {
        this.resolver = resolver;
        this.planner = planner;
        this.cancelPlanner = cancelPlanner;
        this.gate = gate;
        this.writer = writer;
        this.store = store;
        this.serials = serials;
        this.transactions = transactions;
        this.clock = clock;
    }

    public StoredWarning send(Submission submission, @Nullable String idempotencyKey) {
        ResolvedRequest request = resolver.resolve(submission);
        return transactions.allocate(request.identifiers(), () -> {
            StoredWarning blank = request.blank(idempotencyKey, clock.instant());
            // A retry gets its warning even if the request would no longer pass, as after its expiry.
            return sentBefore(blank.origin()).orElseGet(() -> {
                Plan plan = planner.submit(blank, request, serials.allocator());
                return writer.write(gate.judge(plan, Authority.of(request.limits())));
            });
        });
    }

    public StoredWarning update(UUID id, Submission submission, IntPredicate expectedVersion) {
        ResolvedRequest request = resolver.resolve(submission);
        return transactions.allocate(request.identifiers(), () -> {
            Plan plan = planner.submit(store.lock(id, request.resumedTexts()), request, serials.allocator());
            return writer.write(gate.judge(ifMatching(plan, expectedVersion), Authority.of(request.limits())));
        });
    }

    public StoredWarning cancel(UUID id, CancelRequest request, IntPredicate expectedVersion) {
        ResolvedCancel cancel = resolver.resolve(request);
        return transactions.write(() -> {
            Plan plan = cancelPlanner.cancel(store.lock(id), cancel);
            return writer.write(gate.judge(ifMatching(plan, expectedVersion), Authority.of(cancel.limits())));
        });
    }

    StoredWarning narrow(UUID id, Narrowing narrowing) {
        CallerLimits limits = resolver.limits();
        Map<String, Cut> cuts = resolver.resolve(narrowing);
        return transactions.write(() -> {
            Plan plan = cancelPlanner.narrow(store.lock(id), narrowing, cuts, limits);
            return writer.write(gate.judge(plan, Authority.of(limits)));
        });
    }

    public StoredWarning trigger(UUID id) {
        CallerLimits limits = resolver.limits();
        return transactions.allocate(Stream.of(MessageIdentifier.GEOFENCE_TRIGGER), () -> {
            Plan plan = planner.trigger(store.lock(id), serials.allocator());
            return writer.write(gate.judge(plan, Authority.of(limits)));
        });
    }

    private Optional<StoredWarning> sentBefore(StoredWarning.Origin origin) {
        String key = origin.idempotencyKey();
        if (key == null) {
            return Optional.empty();
        }
        transactions.lockKey(key);
        Optional<StoredWarning> earlier = store.sentWith(key, origin.owner());
        if (earlier.isEmpty()) {
            store.removedWith(key, origin.owner()).ifPresent(id -> {
                throw Refusal.conflict(
                        "Idempotency-Key",
                        "was used for warning " + id
                                + ", which has ended and been removed; a new warning needs a new key");
            });
        }
        if (earlier.isPresent() && !earlier.get().origin().requestSha256().equals(origin.requestSha256())) {
            throw Refusal.conflict(
                    "Idempotency-Key",
                    "was used for another request, warning " + earlier.get().id() + "; a new warning needs a new key");
        }
        return earlier;
    }

    private static Plan ifMatching(Plan plan, IntPredicate expectedVersion) {
        int version = plan.before().warning().version();
        return expectedVersion.test(version)
                ? plan
                : plan.failingWith(new ApiException(
                        HttpStatus.PRECONDITION_FAILED,
                        "If-Match",
                        "the warning is at version " + version + "; get it again and repeat your change"));
    }
}
