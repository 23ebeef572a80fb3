package org.cellbroadcast.release;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What one build offers to other programs and what it demands of them, as short statements. A later build may offer
 * more, and may demand less.
 */
final class Contract {
    private final Set<String> offers = new TreeSet<>();
    /** Each demand is mapped to the offer whose users must meet it. */
    private final Map<String, String> demands = new TreeMap<>();

    void offer(String statement) {
        offers.add(statement);
    }

    void demand(String statement, String ofUsersOf) {
        demands.put(statement, ofUsersOf);
    }

    Set<String> offers() {
        return Set.copyOf(offers);
    }

    /** Lists what would break a program that was written for this build. A demand within a new offer breaks none. */
    List<String> breaksIn(Contract later) {
        if (offers.isEmpty()) {
            throw new IllegalStateException("Nothing was read from the earlier build, so no break could be found.");
        }
        Stream<String> gone = offers.stream().filter(offer -> !later.offers.contains(offer));
        Stream<String> imposed = later.demands.keySet().stream()
                .filter(demand -> !demands.containsKey(demand) && offers.contains(later.demands.get(demand)));
        return Stream.concat(gone.map(it -> "gone: " + it), imposed.map(it -> "new: " + it))
                .toList();
    }
}
