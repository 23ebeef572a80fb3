package org.cellbroadcast.cells;

import java.util.Optional;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.warning.Findings;

/** Knows no geocode, and so needs no database. */
public final class NoGeocodes extends Geocodes {
    public NoGeocodes() {
        super(null, null);
    }

    @Override
    public Optional<Area> find(String scheme, String value, Findings findings) {
        return Optional.empty();
    }
}
