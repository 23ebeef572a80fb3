package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * The network's side: how many cells are in each state, and what each pool has said.
 *
 * @param failedAreas how many areas without known cells no pool has taken
 */
public record DeliveryView(
        int cells,
        int pending,
        int accepted,
        int broadcasting,
        int uncertain,
        int failed,
        int stopping,
        int stopped,
        int replaced,
        List<PoolView> pools,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) int failedAreas) {
    public DeliveryView(
            int cells,
            int pending,
            int accepted,
            int broadcasting,
            int uncertain,
            int failed,
            int stopping,
            int stopped,
            int replaced,
            List<PoolView> pools) {
        this(cells, pending, accepted, broadcasting, uncertain, failed, stopping, stopped, replaced, pools, 0);
    }

    public record PoolView(
            String pool, String state, @Nullable String cause) {}

    public int count(DeliveryState state) {
        return switch (state) {
            case PENDING -> pending;
            case ACCEPTED -> accepted;
            case BROADCASTING -> broadcasting;
            case UNCERTAIN -> uncertain;
            case FAILED -> failed;
            case STOPPING -> stopping;
            case STOPPED -> stopped;
            case REPLACED -> replaced;
        };
    }

    /** Each cell counts once for each warning, and each pool once for each state that it is in. */
    public static DeliveryView sum(List<DeliveryView> all) {
        ToIntFunction<ToIntFunction<DeliveryView>> total =
                count -> all.stream().mapToInt(count).sum();
        return new DeliveryView(
                total.applyAsInt(DeliveryView::cells),
                total.applyAsInt(DeliveryView::pending),
                total.applyAsInt(DeliveryView::accepted),
                total.applyAsInt(DeliveryView::broadcasting),
                total.applyAsInt(DeliveryView::uncertain),
                total.applyAsInt(DeliveryView::failed),
                total.applyAsInt(DeliveryView::stopping),
                total.applyAsInt(DeliveryView::stopped),
                total.applyAsInt(DeliveryView::replaced),
                all.stream()
                        .flatMap(it -> it.pools.stream())
                        .distinct()
                        .sorted(Comparator.comparing(PoolView::pool))
                        .toList(),
                total.applyAsInt(DeliveryView::failedAreas));
    }

    public static DeliveryView of(Progress progress) {
        return new DeliveryView(
                progress.cells().size(),
                progress.count(DeliveryState.PENDING),
                progress.count(DeliveryState.ACCEPTED),
                progress.count(DeliveryState.BROADCASTING),
                progress.count(DeliveryState.UNCERTAIN),
                progress.count(DeliveryState.FAILED),
                progress.count(DeliveryState.STOPPING),
                progress.count(DeliveryState.STOPPED),
                progress.count(DeliveryState.REPLACED),
                progress.pools().entrySet().stream()
                        .map(it -> new PoolView(
                                it.getKey(),
                                Words.of(it.getValue().state()),
                                it.getValue().cause()))
                        .toList(),
                progress.failedAreas().size());
    }
}
