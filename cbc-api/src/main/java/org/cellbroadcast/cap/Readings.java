package org.cellbroadcast.cap;

import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbroadcast.access.Caller;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cells.Cells;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Reads messages against the present inventory, the stored ones by the profile that they came with. */
@Component
class Readings {
    private final Profiles profiles;
    private final CapLog log;
    private final Cells cells;
    private final Geocodes geocodes;
    private final boolean plainPunctuation;
    private final Clock clock;

    Readings(
            Profiles profiles,
            CapLog log,
            Cells cells,
            Geocodes geocodes,
            @Value("${cbc.plain-punctuation:false}") boolean plainPunctuation,
            Clock clock) {
        this.profiles = profiles;
        this.log = log;
        this.cells = cells;
        this.geocodes = geocodes;
        this.plainPunctuation = plainPunctuation;
        this.clock = clock;
    }

    /** A limited key's area could not be checked for cells that do not exist yet, so its blocks do not wait for any. */
    Translation translate(Alert alert, String profile, Findings findings) {
        Profile rules = profiles.named(profile);
        return new Translator(alert, rules, areasOf(alert, rules), plainPunctuation, clock.instant(), findings)
                .translate(!Caller.current().limits().narrows());
    }

    Inventory inventory() {
        return cells.inventory();
    }

    private Areas areasOf(Alert alert, Profile profile) {
        return new Areas(alert, profile.areaRules(), cells.inventory(), geocodes);
    }

    /** The profile, if there is one, stands in where that of a stored message is not known. */
    Stored stored(@Nullable String profile) {
        return new Stored(profile);
    }

    /** Reads each stored message at most once, and only when it is needed. */
    final class Stored implements SeriesGraph.AreaComparison {
        private final @Nullable String fallback;
        private final Map<Long, Alert> alerts = new HashMap<>();
        private final Map<Long, Translation> translations = new HashMap<>();
        private final Map<Long, List<Block>> allBlocks = new HashMap<>();
        private final Map<Long, Place> places = new HashMap<>();

        private final Set<Long> incomplete = new HashSet<>();

        private Stored(@Nullable String fallback) {
            this.fallback = isKnown(fallback) ? fallback : null;
        }

        void put(Entry entry, Translation translation) {
            translations.put(entry.id(), translation);
        }

        Translation translationOf(Entry entry) {
            return translations.computeIfAbsent(entry.id(), id -> {
                Alert alert = alertOf(entry);
                return translate(alert, profileOf(entry, alert), new Findings());
            });
        }

        /** With those that have expired by now. */
        List<Block> allBlocksOf(Entry entry) {
            return allBlocks.computeIfAbsent(entry.id(), id -> {
                Alert alert = alertOf(entry);
                Profile rules = profiles.named(profileOf(entry, alert));
                return new Translator(
                                alert, rules, areasOf(alert, rules), plainPunctuation, Instant.EPOCH, new Findings())
                        .translate(false)
                        .blocks();
            });
        }

        /** A message with no usable area, as an all-clear may be, concerns every place. */
        @Override
        public boolean mostlyMeet(Entry one, Entry other) {
            return placeOf(one).isEmpty()
                    || placeOf(other).isEmpty()
                    || placeOf(one).mostlyMeets(placeOf(other), inventory());
        }

        @Override
        public boolean covers(Entry one, Entry other) {
            return !placeOf(other).isEmpty() && placeOf(one).covers(placeOf(other), inventory());
        }

        private Alert alertOf(Entry entry) {
            return alerts.computeIfAbsent(entry.id(), id -> log.alertOf(entry));
        }

        Inventory inventory() {
            return cells.inventory();
        }

        Place placeOf(Entry entry) {
            return places.computeIfAbsent(entry.id(), id -> {
                Alert alert = alertOf(entry);
                Areas areas = areasOf(alert, profiles.named(profileOf(entry, alert)));
                Place place = Place.union(alert.infos().stream().map(areas::of).toList());
                if (areas.lacksGeocodes()) {
                    incomplete.add(id);
                }
                return place;
            });
        }

        /** Whether its area is usable, and all of its geocodes are known. */
        boolean hasWholePlace(Entry entry) {
            return !placeOf(entry).isEmpty() && !incomplete.contains(entry.id());
        }

        private String profileOf(Entry entry, Alert alert) {
            return profiles.choose(isKnown(entry.profile()) ? entry.profile() : fallback, alert);
        }

        private boolean isKnown(@Nullable String profile) {
            return profiles.names().stream().anyMatch(name -> name.equalsIgnoreCase(profile));
        }
    }
}
