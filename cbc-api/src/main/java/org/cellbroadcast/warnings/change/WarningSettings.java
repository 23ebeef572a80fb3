package org.cellbroadcast.warnings.change;

import java.util.List;
import java.util.Set;
import org.cellbroadcast.area.Fence;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.warning.DisplayTable;
import org.cellbroadcast.warning.Policy;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The operator's standing choices, under {@code cbc.}. */
@ConfigurationProperties("cbc")
record WarningSettings(
        @DefaultValue("en") Set<String> localLanguages,
        @DefaultValue("plmn") GeographicalScope geographicalScope,
        @DefaultValue("false") boolean plainPunctuation,
        @DefaultValue("10") int geofenceShapes,
        @DefaultValue("100") int geofencePoints,
        @DefaultValue("true") boolean displayTable,
        @DefaultValue("") String displayedIdentifiers,
        @DefaultValue List<String> plmns) {

    Policy policy() {
        return new Policy(
                localLanguages,
                geographicalScope,
                plainPunctuation,
                new Fence.Limits(geofenceShapes, geofencePoints),
                table());
    }

    /** The operator's own rows count with or without Android's. */
    DisplayTable table() {
        DisplayTable table = (displayTable ? DisplayTable.android() : DisplayTable.NONE)
                .atHomeIn(plmns.stream().map(String::strip).map(Plmn::parse).toList());
        try {
            return table.with(displayedIdentifiers);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("CBC_DISPLAYED_IDENTIFIERS: " + e.getMessage(), e);
        }
    }
}
