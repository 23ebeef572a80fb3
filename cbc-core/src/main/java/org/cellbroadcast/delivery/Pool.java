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
    private static final Duration RESTART_ECHO = Duration.ofSeconds(3);

    final String name;

    /** In the order in which they are asked. */
    final List<Member> members = new ArrayList<>();

    /** Oldest first. */
    private final Map<Long, Instant> recentRestarts = new LinkedHashMap<>();

    Pool(String name) {
        this.name = name;
    }

    Set<Technology> technologies() {
        return members.stream()
                .flatMap(member -> member.peer.technologies().stream())
                .collect(toSet());
    }

    boolean asksAll() {
        return members.stream().anyMatch(member -> member.peer.askAll());
    }

    boolean isReachable() {
        return members.stream().anyMatch(Member::isUp);
    }

    void askLast(Member member) {
        if (members.remove(member)) {
            members.add(member);
        }
    }

    /** The cells whose restart is news, and not the same report through another member. */
    TargetSet newlyRestarted(TargetSet cells, Instant now) {
        Iterator<Instant> times = recentRestarts.values().iterator();
        while (times.hasNext() && !times.next().plus(RESTART_ECHO).isAfter(now)) {
            times.remove();
        }
        return cells.filter(cell -> recentRestarts.putIfAbsent(cell, now) == null);
    }

    void expectRestart(TargetSet cells) {
        cells.keys().forEach(recentRestarts::remove);
    }
}
