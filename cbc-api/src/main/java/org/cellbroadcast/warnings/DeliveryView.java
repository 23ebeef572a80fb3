package org.cellbroadcast.warnings;

import java.util.List;
import org.cellbroadcast.delivery.DeliveryState;
import org.cellbroadcast.delivery.Progress;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;

/** The network's side: how many cells are in each state, and what each pool has said. */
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
        List<PoolView> pools) {

    public record PoolView(
            String pool, String state, @Nullable String cause) {}

    static DeliveryView of(Progress progress) {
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
                        .toList());
    }
}
