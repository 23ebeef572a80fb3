package org.cellbroadcast.warnings;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.Composer;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;

/** With neither field the whole warning is cancelled. An empty one is refused, since it may be meant as "none". */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record CancelRequest(
        @Nullable AreaRequest area, @Nullable List<String> languages) {
    public static final CancelRequest ALL = new CancelRequest(null, null);

    public record Part(@Nullable Area area, List<String> languages) {}

    public Part read(Geocodes geocodes) {
        Findings findings = new Findings();
        if (languages != null && (languages.isEmpty() || languages.size() > Composer.MAX_TEXTS)) {
            findings.problem("languages", "names 1 to " + Composer.MAX_TEXTS + " texts; leave it out to cancel all");
        }
        Area cut = area == null ? null : area.read("area", geocodes, findings).orElse(null);
        findings.refuseIfFaulty();
        return new Part(cut, requireNonNullElse(languages, List.of()));
    }
}
