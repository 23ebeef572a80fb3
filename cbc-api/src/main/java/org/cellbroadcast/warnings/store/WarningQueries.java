package org.cellbroadcast.warnings.store;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Delivery;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.delivery.Standing;
import org.cellbroadcast.delivery.Status;
import org.cellbroadcast.peers.Peers;
import org.cellbroadcast.text.HeapUse;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Warning;
import org.cellbroadcast.warnings.DeliveryView;
import org.cellbroadcast.warnings.VersionView;
import org.cellbroadcast.warnings.WarningView;
import org.cellbroadcast.warnings.approval.Approval;
import org.cellbroadcast.web.ApiException;
import org.cellbroadcast.web.Paged;
import org.cellbroadcast.web.Paging;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Everything that is read about warnings. It all comes from the database, so it is the same after a restart. */
@Service
public class WarningQueries {
    /** Each warning on a page may hold a million cells. */
    private static final int MOST_PER_PAGE = 500;

    private static final int SMALL_WARNING_OCTETS = 4 << 10;
    private static final int PAGE_OCTETS = 16 << 20;
    /** A stored text is held as the driver's octets and as characters. */
    private static final int HEAP_BYTES_PER_OCTET = 3;

    /** The count of broadcasts is known for a stopped cell whose radio node gave it. */
    public record CellStatus(
            String cell,
            String state,
            @Nullable String cause,
            Instant since,
            @Nullable Integer broadcasts) {
        static CellStatus of(Target cell, Status status) {
            return new CellStatus(
                    cell.toString(), Words.of(status.state()), status.cause(), status.since(), status.broadcasts());
        }
    }

    /** How many warnings there are whose first message has this identifier, in this state. */
    public record Count(int identifier, String state, long warnings) {}

    public record CauseView(String state, String cause, int cells) {}

    private record Cause(DeliveryState state, String cause) {}

    public record Reference(
            int messageIdentifier,
            int serialNumber,
            @JsonUnwrapped CellStatus status,
            UUID warning) {}

    /** The warnings, which it cancelled in whole or in part, are listed only in the answer to the order itself. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record StopAllView(
            UUID id,
            Instant createdAt,
            DeliveryView delivery,
            @Nullable List<UUID> warnings,
            @JsonIgnore boolean settled) {}

    private final WarningRepository rows;

    private final BroadcastRepository broadcasts;

    private final WarningStore store;
    private final Transactions transactions;
    private final Peers peers;
    private final Clock clock;

    WarningQueries(
            WarningRepository rows,
            BroadcastRepository broadcasts,
            WarningStore store,
            Transactions transactions,
            Peers peers,
            Clock clock) {
        this.rows = rows;
        this.broadcasts = broadcasts;
        this.store = store;
        this.transactions = transactions;
        this.peers = peers;
        this.clock = clock;
    }

    public WarningView view(StoredWarning stored) {
        Instant now = clock.instant();
        Warning warning = stored.warning();
        Warning.State state = stored.stateAt(now);
        Schedule schedule = warning.term().schedule();
        Progress progress = stored.progress(peers.all(), now);
        Approval approval = stored.approval();
        return new WarningView(
                warning.id(),
                warning.version(),
                Words.of(state),
                stored.origin().createdAt(),
                schedule.startsAt(),
                schedule.endsAt(),
                state == Warning.State.CANCELLED ? warning.cancelledAt() : null,
                schedule.repetitionSeconds(),
                stored.messages(),
                DeliveryView.of(progress),
                stored.notices(),
                progress.isSettled(),
                stored.origin().owner(),
                approval == null ? null : approval.view(state == Warning.State.EXPIRED));
    }

    public WarningView get(UUID id) {
        return view(load(id));
    }

    public List<WarningView> find(Collection<UUID> ids) {
        return transactions.read(() -> store.load(rows.findByIdIn(ids))).stream()
                .map(this::view)
                .toList();
    }

    public List<WarningView> activeOrScheduled() {
        return transactions.read(() -> store.load(rows.activeOrScheduled(clock.instant()))).stream()
                .map(this::view)
                .toList();
    }

    public Paged<WarningView> list(Warning.@Nullable State state, Paging paging) {
        return page(
                paging,
                (before, most) -> rows.newest(
                        before,
                        state == null ? "" : Words.of(state),
                        Caller.current().visibleOwner(),
                        clock.instant(),
                        most));
    }

    /** The warning that the present caller has sent with this key. */
    public Optional<WarningView> sentWith(String idempotencyKey) {
        return rows.findByIdempotencyKeyAndOwner(
                        idempotencyKey, Caller.current().name())
                .map(row -> get(row.id()));
    }

    public List<UUID> ownLive(MessageIdentifier identifier) {
        return rows.live(Caller.current().name(), identifier.value(), clock.instant());
    }

    public Paged<WarningView> toApprove(Paging paging) {
        return page(
                paging,
                (before, most) -> rows.toApprove(before, Caller.current().visibleOwner(), clock.instant(), most));
    }

    private Paged<WarningView> page(Paging paging, BiFunction<Long, Integer, List<WarningRow>> query) {
        long before = paging.after(Long.MAX_VALUE);
        int size = paging.size(MOST_PER_PAGE);
        return transactions.read(() -> {
            List<WarningRow> found = query.apply(before, size + 1);
            Map<UUID, WarningView> views = viewsOf(found.subList(0, Math.min(size, found.size())));
            return paging.of(found.stream(), size, WarningRow::position, row -> requireNonNull(views.get(row.id())));
        });
    }

    /** A view is small, so only one large warning is in memory at a time. */
    private Map<UUID, WarningView> viewsOf(List<WarningRow> page) {
        Set<UUID> large = rows.largerThan(
                SMALL_WARNING_OCTETS, page.stream().map(WarningRow::id).toList());
        List<WarningRow> small =
                page.stream().filter(row -> !large.contains(row.id())).toList();
        return Stream.concat(
                        store.load(small).stream(),
                        page.stream().filter(row -> large.contains(row.id())).map(store::load))
                .map(this::view)
                .collect(toMap(WarningView::id, view -> view));
    }

    /** A page ends early where its requests are large, and has at least one version. */
    public Paged<VersionView> versions(UUID id, Paging paging) {
        int after = (int) Math.min(Integer.MAX_VALUE, Math.max(0, paging.after(0)));
        int size = paging.size(MOST_PER_PAGE);
        List<Long> sizes = rows.versionSizes(row(id).id(), after, size + 1);
        int count = 0;
        long octets = 0;
        while (count < Math.min(size, sizes.size()) && octets < PAGE_OCTETS) {
            octets += sizes.get(count++);
        }
        HeapUse.charge(HEAP_BYTES_PER_OCTET * octets);
        List<VersionView> page = rows.versions(id, after, count);
        return new Paged<>(
                page,
                count < sizes.size() && !page.isEmpty()
                        ? Integer.toString(page.get(page.size() - 1).version())
                        : null);
    }

    public Progress progress(UUID id) {
        return load(id).progress(peers.all(), clock.instant());
    }

    public Paged<CauseView> causes(UUID id, Paging paging) {
        Progress progress = progress(id);
        Map<Cause, Integer> counts = new HashMap<>();
        for (int i = 0; i < progress.cells().size(); i++) {
            Status status = progress.statusAt(i);
            if (status.cause() != null) {
                counts.merge(new Cause(status.state(), status.cause()), 1, Integer::sum);
            }
        }
        return paging.byKey(
                counts.entrySet().stream()
                        .map(it -> new CauseView(
                                Words.of(it.getKey().state()), it.getKey().cause(), it.getValue()))
                        .toList(),
                it -> it.state() + " " + it.cause());
    }

    public Paged<CellStatus> cells(UUID id, @Nullable DeliveryState state, Paging paging) {
        Progress progress = progress(id);
        return paging.of(
                progress.cells(),
                i -> state == null || progress.statusAt(i).state() == state,
                i -> CellStatus.of(Target.of(progress.cells().keyAt(i)), progress.statusAt(i)));
    }

    public List<Reference> references(CellId cell, @Nullable TrackingArea area) {
        return transactions.read(() -> {
            List<BroadcastRow> all = broadcasts.live(identifier -> true);
            Set<UUID> visible =
                    rows
                            .findByIdIn(all.stream()
                                    .map(row -> requireNonNull(row.warningId()))
                                    .toList())
                            .stream()
                            .filter(row -> Caller.current().maySee(row.origin().owner()))
                            .map(WarningRow::id)
                            .collect(toSet());
            return all.stream()
                    .filter(row -> visible.contains(row.warningId()))
                    .flatMap(row -> new Standing(row.broadcast(), row.delivery(), peers.all(), clock.instant())
                                    .statusIn(cell, area)
                                    .filter(status -> !status.state().isEnded())
                                    .map(status -> new Reference(
                                            row.broadcast().key().identifier().value(),
                                            row.broadcast().key().serial().value(),
                                            CellStatus.of(cell, status),
                                            requireNonNull(row.warningId())))
                                    .stream())
                    .toList();
        });
    }

    public StopAllView stopAll(UUID id, @Nullable List<UUID> cancelled) {
        BroadcastRow order = broadcasts
                .findById(id)
                .filter(row -> row.broadcast().stopAll())
                .orElseThrow(() -> ApiException.notFound("Stop-All"));
        return view(order.broadcast(), order.delivery(), cancelled);
    }

    public StopAllView view(Broadcast order, @Nullable Delivery delivery, @Nullable List<UUID> cancelled) {
        Progress progress =
                new Progress(List.of(new Standing(order, delivery, peers.all(), clock.instant())), List.of());
        return new StopAllView(
                order.id(), order.issuedAt(), DeliveryView.of(progress), cancelled, progress.isSettled());
    }

    public List<Count> counts() {
        return rows.counts(clock.instant());
    }

    public long countToApprove() {
        return rows.countToApprove(clock.instant());
    }

    /** Refuses with 403 if the present caller may not see the warning. */
    public StoredWarning load(UUID id) {
        return transactions.read(() -> store.load(row(id)));
    }

    private WarningRow row(UUID id) {
        WarningRow row = rows.findById(id).orElseThrow(() -> ApiException.notFound("warning"));
        Caller.current().refuseUnlessMaySee(row.origin().owner());
        return row;
    }
}
