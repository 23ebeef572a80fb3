package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;

/** Core nodes that reach the same cells. */
final class Pool {
    /** TS 29.168 4.3.3E leaves "shortly after" open. A needless reload is harmless and a missed one is not. */
    private static final Duration DUPLICATE_RESTART_WINDOW = Duration.ofSeconds(3);

    /** One member has no reason to repeat itself, so its second report counts unless no cell could be that quick. */
    private static final Duration SAME_MEMBER_WINDOW = Duration.ofSeconds(1);

    private record Restart(PoolMember reporter, Instant at) {}

    final String name;

    /** In the order in which they are asked. */
    final List<PoolMember> members = new ArrayList<>();

    /** Oldest first. */
    private final Map<Long, Restart> recentRestarts = new LinkedHashMap<>();

    Pool(String name) {
        this.name = name;
    }

    Set<Technology> technologies() {
        return members.stream()
                .flatMap(member -> member.peer.technologies().stream())
                .collect(toSet());
    }

    boolean keepsMessages() {
        return members.stream()
                .anyMatch(member -> member.peer.technologies().stream().anyMatch(Technology::keepsMessages));
    }

    boolean asksAll() {
        return members.stream().anyMatch(member -> member.peer.askAll());
    }

    boolean isReachable() {
        return members.stream().anyMatch(PoolMember::isUp);
    }

    void askLast(PoolMember member) {
        if (members.remove(member)) {
            members.add(member);
        }
    }

    /** The cells whose restart is news, and not the same report through another member. */
    TargetSet newlyRestarted(PoolMember reporter, TargetSet cells, Instant now) {
        Iterator<Restart> oldest = recentRestarts.values().iterator();
        while (oldest.hasNext()
                && !oldest.next().at().plus(DUPLICATE_RESTART_WINDOW).isAfter(now)) {
            oldest.remove();
        }
        TargetSet restarted = cells.filter(cell -> {
            Restart last = recentRestarts.get(cell);
            return last == null
                    || (last.reporter().equals(reporter)
                            && !last.at().plus(SAME_MEMBER_WINDOW).isAfter(now));
        });
        forgetRestarts(restarted);
        restarted.keys().forEach(cell -> recentRestarts.put(cell, new Restart(reporter, now)));
        return restarted;
    }

    void forgetRestarts(TargetSet cells) {
        cells.keys().forEach(recentRestarts::remove);
    }
}
