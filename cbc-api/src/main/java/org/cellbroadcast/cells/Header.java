package org.cellbroadcast.cells;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.cells.ColumnNames.Meaning;
import org.cellbroadcast.warning.Refusal;

/** Decides which of a sheet's columns is taken for what: by the mapping, else by its name and its first values. */
final class Header {
    private static final int MAX_SHOWN_NAMES = 20;
    private static final int MAX_SHOWN_CHARS = 100;

    /** A column of the file, in one of its meanings. */
    record Source(Column column, int position, String name, Unit unit, boolean mapped) {}

    private record Candidate(int position, Meaning meaning) {}

    private final List<String> names;
    private final Map<Column, List<Source>> sources = new EnumMap<>(Column.class);
    private final List<String> absent = new ArrayList<>();

    Header(List<String> names, ColumnMapping mapping, List<List<String>> firstRows) {
        this.names = names;
        mapping.entries().stream().filter(it -> !it.header().isEmpty()).forEach(this::map);
        Map<Column, List<Candidate>> candidates = new EnumMap<>(Column.class);
        for (int position = 0; position < names.size(); position++) {
            for (Meaning meaning : ColumnNames.meanings(names.get(position))) {
                if (!isMapped(position)
                        && !mapping.settles(meaning.column())
                        && (!meaning.vague() || ColumnValues.fit(meaning, position, firstRows))) {
                    candidates
                            .computeIfAbsent(meaning.column(), column -> new ArrayList<>())
                            .add(new Candidate(position, meaning));
                }
            }
        }
        for (Column family : List.of(Column.CELL, Column.ENB, Column.GNB)) {
            dropNames(family, candidates, firstRows);
        }
        candidates.forEach(this::takeBest);
        dropRedundant(candidates);
    }

    private void map(ColumnMapping.Entry entry) {
        List<Integer> positions = entry.positionsIn(names);
        if (positions.isEmpty()) {
            absent.add(entry.header());
        } else {
            sources.put(
                    entry.column(),
                    positions.stream()
                            .map(i -> new Source(entry.column(), i, shown(i), entry.unit(names.get(i)), true))
                            .toList());
        }
    }

    private boolean isMapped(int position) {
        return all().anyMatch(source -> source.position() == position);
    }

    /** In the exports of network managers, "cell" or "eNB" often holds a name, and another column the number. */
    private void dropNames(Column family, Map<Column, List<Candidate>> candidates, List<List<String>> firstRows) {
        List<Candidate> all = candidates.values().stream()
                .flatMap(List::stream)
                .filter(it -> it.meaning().column().family() == family)
                .toList();
        List<Candidate> named = all.stream()
                .filter(it -> ColumnValues.areNames(it.meaning(), it.position(), firstRows))
                .toList();
        if (named.size() < all.size()) {
            candidates.values().forEach(list -> list.removeAll(named));
            candidates.values().removeIf(List::isEmpty);
        }
    }

    private void takeBest(Column column, List<Candidate> candidates) {
        Comparator<Meaning> order = Comparator.comparingInt(Meaning::rank).thenComparing(Meaning::unit);
        Meaning best = candidates.stream().map(Candidate::meaning).min(order).orElseThrow();
        sources.put(
                column,
                candidates.stream()
                        .filter(it -> order.compare(it.meaning(), best) == 0)
                        .map(it -> new Source(column, it.position(), shown(it.position()), best.unit(), false))
                        .toList());
    }

    /** Columns of their own count for more than a combined one, and a lone X or Y is no coordinate. */
    private void dropRedundant(Map<Column, List<Candidate>> candidates) {
        if (has(Column.MCC) && has(Column.MNC)) {
            sources.remove(Column.PLMN);
        }
        if (has(Column.LAT) && has(Column.LON)) {
            sources.keySet().removeIf(column -> column.family() == Column.POSITION);
            return;
        }
        for (Column column : List.of(Column.LAT, Column.LON)) {
            List<Candidate> named = candidates.getOrDefault(column, List.of());
            if (!named.isEmpty() && named.stream().allMatch(it -> it.meaning().vague())) {
                sources.remove(column);
            }
        }
    }

    /** How many columns a row names, were it the header; 0 unless the cell is among them. */
    static int score(List<String> row, ColumnMapping mapping) {
        Set<Column> named = EnumSet.noneOf(Column.class);
        row.forEach(name -> ColumnNames.meanings(name).forEach(meaning -> named.add(meaning.column())));
        int mapped = 0;
        for (ColumnMapping.Entry entry : mapping.entries()) {
            if (!entry.isNumbered() && !entry.positionsIn(row).isEmpty()) {
                named.add(entry.column());
                mapped++;
            }
        }
        boolean cell = named.stream().anyMatch(column -> column.family() == Column.CELL)
                || (mapping.entries().stream().anyMatch(it -> it.column().family() == Column.CELL)
                        && named.size() + mapped > 1);
        return cell ? named.size() + mapped : 0;
    }

    List<Source> of(Column column) {
        return sources.getOrDefault(column, List.of());
    }

    boolean has(Column column) {
        return sources.containsKey(column);
    }

    Stream<Source> all() {
        return sources.values().stream().flatMap(List::stream);
    }

    private Stream<Column> members(Column family) {
        return sources.keySet().stream().filter(column -> column.family() == family);
    }

    /** The titles of the required columns that neither the file nor a default gives. */
    List<String> lacking(Set<Column> defaults) {
        boolean network = has(Column.PLMN) || has(Column.CGI);
        return Stream.of(Column.RADIO, Column.MCC, Column.MNC, Column.AREA, Column.CELL)
                .filter(column ->
                        !defaults.contains(column) && members(column).findAny().isEmpty())
                .filter(column -> switch (column) {
                    case MCC, MNC -> !network;
                    case AREA -> !has(Column.CGI);
                    default -> true;
                })
                .map(column -> column.title)
                .toList();
    }

    boolean isComplete(Set<Column> defaults) {
        return absent.isEmpty() && lacking(defaults).isEmpty();
    }

    /** @param field the header, as a refusal names it */
    void refuseIfIncomplete(Set<Column> defaults, String field) {
        if (!absent.isEmpty()) {
            throw Refusal.invalid(
                    "columns", "the " + field + " has no " + String.join(", no ", absent) + "; it has " + list(names));
        }
        List<String> lacking = lacking(defaults);
        if (!lacking.isEmpty()) {
            throw Refusal.invalid(
                    field,
                    "lacks " + String.join(", ", lacking)
                            + "; add the columns, give a value for all rows in the query, as in ?radio=lte&plmn=001-01&area="
                            + CellRows.NO_AREA + ", or say which header is meant, as in ?columns=" + lacking.get(0)
                            + ":HEADER. It has " + list(names));
        }
    }

    /** The headers at other positions than these, for a notice. */
    String namesOtherThan(Set<Integer> positions) {
        return list(IntStream.range(0, names.size())
                .filter(i -> !positions.contains(i))
                .mapToObj(names::get)
                .toList());
    }

    static String list(List<String> names) {
        return names.stream()
                .filter(name -> !name.isBlank())
                .limit(MAX_SHOWN_NAMES)
                .map(Header::printable)
                .collect(joining(", "));
    }

    private String shown(int position) {
        return names.get(position).isBlank() ? "#" + (position + 1) : printable(names.get(position));
    }

    /** A name from a file goes on to terminals and into the audit log. */
    static String printable(String name) {
        String stripped = name.strip();
        return stripped.substring(0, Math.min(stripped.length(), MAX_SHOWN_CHARS))
                .replaceAll("\\s+", " ")
                .replaceAll("\\p{C}", "?");
    }
}
