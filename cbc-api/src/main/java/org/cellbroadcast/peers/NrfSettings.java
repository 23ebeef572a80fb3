package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.n50.AmfSet;
import org.jspecify.annotations.Nullable;

/**
 * The {@code nrf} of an N50 peer: where the CBC registers and, if the peer is an AMF set, which one it discovers there.
 *
 * @param alternateUrls the NRFs that stand in for the first, and the only ones to which it may redirect
 * @param plmn the set's network, if the NRF serves several
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record NrfSettings(
        @Nullable String url,
        @Nullable List<String> alternateUrls,
        @Nullable String amfRegionId,
        @Nullable String amfSetId,
        @Nullable String plmn,
        @Nullable Double refreshSeconds) {
    private static final int MAX_ALTERNATES = 8;

    /** Fills in the defaults. */
    NrfSettings check(PeerFields fields) {
        List<String> alternates = requireNonNullElse(alternateUrls, List.of());
        if (alternates.size() > MAX_ALTERNATES) {
            fields.findings().problem("nrf.alternateUrls", "holds at most " + MAX_ALTERNATES + " URLs");
        }
        String first = fields.apiRoot("nrf.url", url);
        List<String> others = alternates.stream()
                .map(it -> fields.apiRoot("nrf.alternateUrls", it))
                .toList();
        if (!namesSet()) {
            if (plmn != null || refreshSeconds != null) {
                fields.findings().problem("nrf", "plmn and refreshSeconds need amfRegionId and amfSetId");
            }
            return new NrfSettings(first, others, null, null, null, null);
        }
        Optional<AmfSet> set = fields.findings()
                .check(
                        "nrf",
                        () -> new AmfSet(
                                requireNonNullElse(amfRegionId, "").strip(),
                                requireNonNullElse(amfSetId, "").strip(),
                                null));
        return new NrfSettings(
                first,
                others,
                set.map(AmfSet::regionId).orElse(""),
                set.map(AmfSet::setId).orElse(""),
                fields.plmn("nrf.plmn", plmn),
                fields.within("nrf.refreshSeconds", requireNonNullElse(refreshSeconds, 30.0), 0.1, 3600.0));
    }

    boolean namesSet() {
        return amfRegionId != null || amfSetId != null;
    }

    /** Of settings that have been checked. */
    Optional<AmfSet> set() {
        return amfRegionId == null || amfSetId == null
                ? Optional.empty()
                : Optional.of(new AmfSet(amfRegionId, amfSetId, plmn == null ? null : Plmn.parse(plmn)));
    }

    NrfSettings withoutSet() {
        return new NrfSettings(url, alternateUrls, null, null, null, null);
    }

    List<String> urls() {
        return Stream.concat(
                        Stream.ofNullable(url), Stream.ofNullable(alternateUrls).flatMap(List::stream))
                .toList();
    }
}
