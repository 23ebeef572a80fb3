package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.delivery.SharedRadioNetwork;
import org.jspecify.annotations.Nullable;

/** What the eNBs or gNBs behind an MME or AMF can do, and whose they are. Each setting is absent unless it was given. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record RadioSettings(
        @Nullable Integer maxBroadcasts,
        @Nullable Boolean concurrentBroadcast,
        @Nullable List<SharedPlmn> sharedPlmns) {
    static final RadioSettings DEFAULT = new RadioSettings(null, null, null);

    private static final int MAX_SHARED_PLMNS = 12;

    /** The cells that the inventory has under one PLMN are in tracking areas which this peer knows under another. */
    record SharedPlmn(@Nullable String cells, @Nullable String trackingAreas) {}

    static RadioSettings of(PeerFields fields) {
        PeerRequest request = fields.request();
        if (request.maxBroadcasts() != null) {
            fields.within("maxBroadcasts", request.maxBroadcasts(), 2, Schedule.MAX_COUNT);
        }
        List<SharedPlmn> given = requireNonNullElse(request.sharedPlmns(), List.of());
        List<SharedPlmn> shared = IntStream.range(0, Math.min(given.size(), MAX_SHARED_PLMNS))
                .mapToObj(i -> new SharedPlmn(
                        fields.plmn(
                                "sharedPlmns[" + i + "].cells",
                                requireNonNullElse(given.get(i).cells(), "")),
                        fields.plmn(
                                "sharedPlmns[" + i + "].trackingAreas",
                                requireNonNullElse(given.get(i).trackingAreas(), ""))))
                .toList();
        if (shared.stream().map(SharedPlmn::cells).distinct().count() < given.size()) {
            fields.findings()
                    .problem("sharedPlmns", "names each network of cells once, and at most " + MAX_SHARED_PLMNS);
        }
        return new RadioSettings(
                request.maxBroadcasts(), request.concurrentBroadcast(), request.sharedPlmns() == null ? null : shared);
    }

    SharedRadioNetwork sharing() {
        return new SharedRadioNetwork(Stream.ofNullable(sharedPlmns)
                .flatMap(List::stream)
                .collect(toMap(
                        it -> Plmn.parse(requireNonNull(it.cells())),
                        it -> Plmn.parse(requireNonNull(it.trackingAreas())))));
    }
}
