package org.cellbroadcast.warning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cellbroadcast.area.Countries;
import org.cellbroadcast.area.Footprint;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.Catalogue;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.delivery.Broadcast;

/** Says which Message Identifiers the phones of each country display with their factory settings. */
public final class DisplayTable {
    /** It knows of no phone that hides anything. */
    public static final DisplayTable NONE = new DisplayTable(Map.of(), Set.of());

    private static final String DEFAULT = "default";
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

    /** Nothing is known of the others. */
    private static final Set<Integer> MEASURED = identifiers("4352-4356 4370-4382 4396 4398 4404 6400");

    private final Map<String, Set<Integer>> displayed;
    private final Set<String> homeCountries;

    private DisplayTable(Map<String, Set<Integer>> displayed, Set<String> homeCountries) {
        this.displayed = displayed;
        this.homeCountries = homeCountries;
    }

    public static DisplayTable android() {
        try (InputStream in = requireNonNull(DisplayTable.class.getResourceAsStream("android-display.txt"))) {
            return NONE.with(new String(in.readAllBytes(), UTF_8).replaceAll("#.*", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the table with these rows in place of its own, as in {@code 262 232: 4370 4372-4378; default: 4370}. */
    public DisplayTable with(String rows) {
        Map<String, Set<Integer>> all = new HashMap<>(displayed);
        for (String row : parts(rows, "[;\n]")) {
            int colon = row.indexOf(':');
            if (colon <= 0) {
                throw new IllegalArgumentException("'" + row + "' is not a row such as '262: 4370 4372'");
            }
            for (String country : parts(row.substring(0, colon), "[\\s,]")) {
                if (!country.matches("\\d{3}|" + DEFAULT)) {
                    throw new IllegalArgumentException("'" + country + "' is neither an MCC nor '" + DEFAULT + "'");
                }
                all.put(country, identifiers(row.substring(colon + 1)));
            }
        }
        return new DisplayTable(all, homeCountries);
    }

    /** These networks tell the country where neither an area nor the inventory does. */
    public DisplayTable atHomeIn(Collection<Plmn> networks) {
        return new DisplayTable(displayed, networks.stream().map(Plmn::mcc).collect(toSet()));
    }

    private static Set<Integer> identifiers(String list) {
        Set<Integer> all = new HashSet<>();
        for (String part : parts(list, "[\\s,]")) {
            Matcher range = RANGE.matcher(part);
            int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
            int last = first < 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first < 0 || last < first || last > 0xFFFF) {
                throw new IllegalArgumentException(
                        "'" + part + "' is neither an identifier nor a range such as 4373-4378");
            }
            IntStream.rangeClosed(first, last).forEach(all::add);
        }
        return all;
    }

    private static List<String> parts(String text, String separator) {
        return Pattern.compile(separator)
                .splitAsStream(text)
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .toList();
    }

    /** Whether it is known that the phones of a country do not display an identifier. */
    public boolean hides(String mcc, MessageIdentifier identifier) {
        Set<Integer> row = displayed.getOrDefault(mcc, displayed.get(DEFAULT));
        return row != null && MEASURED.contains(identifier.value()) && !row.contains(identifier.value());
    }

    /**
     * Of a level's identifiers, returns the one that is displayed in the most cells, and of several such the one that shares
     * the most of severity, urgency and certainty with the standard one. An additional language follows the main one.
     */
    MessageIdentifier choose(
            MessageIdentifier standard, Footprint area, Inventory inventory, Predicate<MessageIdentifier> allowed) {
        Map<String, Integer> countries = countriesOf(area, inventory);
        ToIntFunction<MessageIdentifier> missedCells = identifier -> countries.entrySet().stream()
                .filter(country -> hides(country.getKey(), identifier.main()))
                .mapToInt(Map.Entry::getValue)
                .sum();
        return Catalogue.levelOf(standard).stream()
                .filter(allowed.or(standard::equals))
                .min(Comparator.comparingInt(missedCells)
                        .thenComparingInt(it -> Classification.differences(it, standard)))
                .orElseThrow();
    }

    /** Tells the sender of a message that is no test where it is not displayed. */
    public void notice(Broadcast message, Inventory inventory, Findings findings) {
        MessageIdentifier identifier = message.key().identifier();
        List<String> hiding = countriesOf(message.extent().wantedArea(), inventory).keySet().stream()
                .filter(mcc -> hides(mcc, identifier))
                .sorted()
                .toList();
        if (hiding.isEmpty() || identifier.isTest()) {
            return;
        }
        String others = Catalogue.levelOf(identifier).stream()
                .filter(other -> hiding.stream().noneMatch(mcc -> hides(mcc, other)))
                .map(MessageIdentifier::toString)
                .collect(joining(", "));
        findings.notice("Phones with the factory settings of MCC " + String.join(", ", hiding)
                + " do not display identifier " + identifier + "."
                + (others.isEmpty() ? "" : " Of the same level they display " + others + "."));
    }

    /** With the number of targets in each. */
    private Map<String, Integer> countriesOf(Footprint area, Inventory inventory) {
        Map<String, Integer> own = Countries.of(area.targets());
        Map<String, Integer> known = own.isEmpty() ? Countries.of(inventory.ids()) : own;
        return known.isEmpty() ? homeCountries.stream().collect(toMap(mcc -> mcc, mcc -> 1)) : known;
    }
}
