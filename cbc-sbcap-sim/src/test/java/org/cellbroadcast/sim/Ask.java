package org.cellbroadcast.sim;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.warning.Classification;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Timing;

/** A request for a warning, built up in the words of a scenario. */
record Ask(String category, List<Draft.Text> texts, Area area, Timing timing, Draft.Options options) {
    static final String FLOOD = "Flood warning. Move to high ground now.";

    static Ask flood() {
        return of("extreme").saying(FLOOD);
    }

    static Ask of(String category) {
        return new Ask(category, List.of(), null, Timing.DEFAULT, Draft.Options.DEFAULT);
    }

    Ask as(String other) {
        return new Ask(other, texts, area, timing, options);
    }

    Ask saying(String english) {
        return new Ask(category, List.of(), area, timing, options).and("en", english);
    }

    Ask and(String language, String text) {
        return and(language, text, null);
    }

    Ask and(String language, String text, Area own) {
        List<Draft.Text> all = new ArrayList<>(texts);
        all.add(new Draft.Text(texts.size(), language, text, null, own, null, !language.equals("en")));
        return new Ask(category, all, area, timing, options);
    }

    Ask in(Target... targets) {
        return in(Area.of(targets));
    }

    Ask in(Area other) {
        return new Ask(category, texts, other, timing, options);
    }

    Ask every(int seconds) {
        return timed(new Timing(seconds, timing.numberOfBroadcasts(), timing.startsAt(), timing.expiresAt()));
    }

    Ask until(Instant expiry) {
        return timed(new Timing(timing.repetitionSeconds(), timing.numberOfBroadcasts(), timing.startsAt(), expiry));
    }

    Ask timed(Timing other) {
        return new Ask(category, texts, area, other, options);
    }

    Ask geofenced() {
        return new Ask(
                category,
                texts,
                area,
                timing,
                new Draft.Options(null, null, null, new Draft.Geofence(null, null), null, null));
    }

    Draft draft() {
        return new Draft(Classification.of(category), texts, null, area, timing, options);
    }
}
