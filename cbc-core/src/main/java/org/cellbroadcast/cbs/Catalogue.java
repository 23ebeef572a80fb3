package org.cellbroadcast.cbs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of TS 23.041 9.4.1.2.2 (Release 18), for all 65,536 identifiers. */
public final class Catalogue {

    /**
     * A row of the table.
     *
     * @param names what a request's {@code category} may call it
     * @param optOut whether users may switch it off; the table says "not settable by MMI" where they may not
     * @param sendable whether a network may transmit it
     */
    public record Entry(
            int first,
            int last,
            String meaning,
            List<String> names,
            @Nullable String wea,
            @Nullable String euAlert,
            @Nullable String kpas,
            boolean optOut,
            boolean sendable) {}

    private static final String FUTURE = "Reserved for future standardisation";
    private static final String FUTURE_OPERATOR = "Reserved as a future operator-specific range";
    private static final List<String> EPWS_HAZARDS = List.of(
            "", "earthquake", "volcano", "water", "fire", "pressure", "wind", "dust", "chemical", "epidemic", "test");
    private static final Set<String> LEVELS = Set.of("extreme", "eu-level-2", "severe", "eu-level-3");
    private static final NavigableMap<Integer, Entry> ENTRIES = new TreeMap<>();

    static {
        range(0, 999, "Allocated by the GSMA", true, true);
        single(1000, "LCS: E-OTD assistance data", "lcs-eotd");
        single(1001, "LCS: DGPS correction data", "lcs-dgps");
        single(1002, "LCS: GPS ephemeris and clock correction data", "lcs-ephemeris");
        single(1003, "LCS: GPS almanac and other data", "lcs-almanac");
        range(1004, 4095, FUTURE, true, false);
        range(4096, 4223, "Data download to the SIM, in clear", false, true);
        range(4224, 4351, "Data download to the SIM, secured", false, true);
        single(4352, "ETWS earthquake warning", "earthquake");
        single(4353, "ETWS tsunami warning", "tsunami");
        single(4354, "ETWS earthquake and tsunami warning", "earthquake-tsunami");
        single(4355, "ETWS test, which ordinary handsets discard", "etws-test");
        single(4356, "ETWS warning of another emergency", "etws-other");
        range(4357, 4359, "Reserved for future extension of ETWS", true, false);
        range(4360, 4369, FUTURE, true, false);
        alert(
                4370,
                "Presidential alert",
                "Presidential",
                "Level 1",
                "Class 0 (Extreme Emergency)",
                "presidential eu-level-1 kpas-class-0");
        alert(
                4371,
                "Extreme, immediate, observed",
                "Extreme",
                "Level 2",
                "Class 1 (Emergency)",
                "extreme eu-level-2 kpas-class-1 kpas-emergency extreme-immediate-observed");
        alert(
                4372,
                "Extreme, immediate, likely",
                "Extreme",
                "Level 2",
                "Class 1 (Public Safety)",
                "kpas-public-safety extreme-immediate-likely");
        alert(4373, "Extreme, expected, observed", "Severe", "Level 3", "Class 1", "extreme-expected-observed");
        alert(4374, "Extreme, expected, likely", "Severe", "Level 3", "Class 1", "extreme-expected-likely");
        alert(
                4375,
                "Severe, immediate, observed",
                "Severe",
                "Level 3",
                "Class 1",
                "severe eu-level-3 severe-immediate-observed");
        alert(4376, "Severe, immediate, likely", "Severe", "Level 3", "Class 1", "severe-immediate-likely");
        alert(4377, "Severe, expected, observed", "Severe", "Level 3", "Class 1", "severe-expected-observed");
        alert(4378, "Severe, expected, likely", "Severe", "Level 3", "Class 1", "severe-expected-likely");
        alert(4379, "Child abduction", "AMBER", "EU-Amber", "Class 1 (Amber)", "amber eu-amber kpas-amber");
        alert(4380, "Required monthly test", "Required Monthly Test", null, null, "monthly-test");
        alert(4381, "Exercise", "Exercise", null, null, "exercise");
        alert(4382, "Operator-defined use", "Operator Defined", null, null, "operator");
        alert(4396, "Public safety alert", "Public Safety", "Level 4", null, "public-safety eu-level-4");
        alert(4398, "State or local test", "State/Local Test", null, null, "local-test");
        String trigger = "Geo-fencing trigger";
        add(new Entry(4400, 4400, trigger, List.of("geofence-trigger"), trigger, trigger, null, true, true));
        epws(4401, "ePWS", "epws");
        epws(4412, "ETWS ePWS", "epws-etws");
        range(4423, 6399, "Reserved for future public warning use", true, false);
        add(new Entry(6400, 6400, "EU-Info", List.of("info", "eu-info"), null, "EU-Info", null, true, true));
        range(6401, 40959, FUTURE, true, false);
        range(40960, 45055, "Operator-specific; handsets accept it only in their home network", true, true);
        range(45056, 61439, FUTURE_OPERATOR, true, false);
        range(61440, 65534, FUTURE_OPERATOR, false, false);
        range(65535, 65535, "Reserved: on the SIM it marks an empty entry", false, false);
    }

    private Catalogue() {}

    public static List<Entry> entries() {
        return List.copyOf(ENTRIES.values());
    }

    public static Entry entryOf(MessageIdentifier identifier) {
        return requireNonNull(ENTRIES.floorEntry(identifier.value())).getValue();
    }

    public static Optional<MessageIdentifier> named(String category) {
        String name = category.strip().toLowerCase(Locale.ROOT);
        return ENTRIES.values().stream()
                .filter(entry -> entry.names().contains(name))
                .findFirst()
                .map(entry -> new MessageIdentifier(entry.first()));
    }

    /** Extreme and severe are each several identifiers, and a category takes in its twin for additional languages. */
    public static boolean isOfCategory(MessageIdentifier identifier, String category) {
        MessageIdentifier local = identifier.main();
        return switch (category.strip().toLowerCase(Locale.ROOT)) {
            case "extreme", "eu-level-2" -> "Extreme".equals(entryOf(local).wea());
            case "severe", "eu-level-3" -> "Severe".equals(entryOf(local).wea());
            default -> named(category).equals(Optional.of(local));
        };
    }

    /** Whether the name stands for all the identifiers of a level, and not for one of them. */
    public static boolean isLevel(String category) {
        return LEVELS.contains(category.strip().toLowerCase(Locale.ROOT));
    }

    /** Those of an identifier's level, for additional languages if it is for one. Outside extreme and severe, it alone. */
    public static List<MessageIdentifier> levelOf(MessageIdentifier identifier) {
        return Stream.of("extreme", "severe")
                .filter(level -> isOfCategory(identifier, level))
                .findFirst()
                .map(level -> IntStream.rangeClosed(4371, 4378)
                        .mapToObj(MessageIdentifier::new)
                        .filter(it -> isOfCategory(it, level))
                        .map(it -> it.inLanguageOf(identifier))
                        .toList())
                .orElse(List.of(identifier));
    }

    /** One of a few dozen names, or "other". */
    public static String categoryOf(MessageIdentifier identifier) {
        MessageIdentifier local = identifier.main();
        return Stream.concat(Stream.of("extreme", "severe"), entryOf(local).names().stream())
                .filter(name -> isOfCategory(local, name))
                .findFirst()
                .orElse("other");
    }

    private static void range(int first, int last, String meaning, boolean optOut, boolean sendable) {
        add(new Entry(first, last, meaning, List.of(), null, null, null, optOut, sendable));
    }

    private static void single(int value, String meaning, String name) {
        add(new Entry(value, value, meaning, List.of(name), null, null, null, true, true));
    }

    /** A class of alert and its twin for additional languages. */
    private static void alert(
            int value, String meaning, String wea, @Nullable String euAlert, @Nullable String kpas, String names) {
        MessageIdentifier identifier = new MessageIdentifier(value);
        int twin = identifier.twin().orElseThrow().value();
        boolean optOut = !identifier.isPresidential();
        List<String> all = List.of(names.split(" "));
        add(new Entry(value, value, meaning, all, wea, euAlert, kpas, optOut, true));
        add(new Entry(twin, twin, meaning + " (additional language)", List.of(), wea, euAlert, kpas, optOut, true));
    }

    private static void epws(int first, String system, String name) {
        for (int i = 0; i < EPWS_HAZARDS.size(); i++) {
            String hazard = EPWS_HAZARDS.get(i);
            String meaning = system + " message for devices with no user interface";
            single(first + i, i == 0 ? meaning : meaning + ": " + hazard, i == 0 ? name : name + "-" + hazard);
        }
    }

    private static void add(Entry entry) {
        ENTRIES.put(entry.first(), entry);
    }
}
