package org.cellbroadcast.delivery;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.Technology;
import org.jspecify.annotations.Nullable;

/** Peers that reach the same cells, such as an MME pool, so that a request can go through any one of them. */
final class Pool {
    /**
     * A second PWS Restart Indication for a cell shortly after the first is a duplicate (TS 29.168 4.3.3E). No interval
     * is specified; this one is short because a needless reload is harmless and a missed one is not.
     */
    private static final Duration DUPLICATE_RESTART_WINDOW = Duration.ofSeconds(3);

    /** A member has no reason to repeat a report, so its second one counts unless no cell could restart so fast. */
    private static final Duration SAME_MEMBER_WINDOW = Duration.ofSeconds(1);

    /** However often reports are lost, the pool is written again no more often than this. */
    private static final Duration REWRITE_INTERVAL = Duration.ofSeconds(30);

    private record Restart(PoolMember reporter, Instant at) {}

    final String name;

    /** The members in the order in which they are asked. */
    final List<PoolMember> members = new ArrayList<>();

    /** The latest restart of each cell, by the cell's key and oldest first. */
    private final Map<Long, Restart> recentRestarts = new LinkedHashMap<>();

    /** Urgent alerts are paced apart, so that they never queue behind the retries of lesser ones. */
    final Pacer urgentRetries = new Pacer();

    final Pacer otherRetries = new Pacer();

    /** Whether a member has ever reported the result of a stop. */
    boolean reportsStops;

    /** Whether something has happened that may change the outcome of {@link Ranking#apply}. */
    boolean needsRanking;

    /** A member that has lost reports since the pool was last written again for that reason. */
    private @Nullable PoolMember lostReports;

    private Instant nextRewrite = Instant.MIN;

    Pool(String name) {
        this.name = name;
    }

    Set<Technology> technologies() {
        return members.stream()
                .flatMap(member -> member.peer.technologies().stream())
                .collect(toSet());
    }

    /** Whether the pool has a BSC or RNC, which holds its cells' messages where an MME or AMF only relays them. */
    boolean keepsMessages() {
        return members.stream()
                .anyMatch(member -> member.peer.technologies().stream().anyMatch(Technology::keepsMessages));
    }

    /** Whether a cell can carry several messages. The members reach the same cells, so one member's word counts. */
    boolean broadcastsConcurrently() {
        return members.stream().allMatch(member -> member.peer.concurrentBroadcast()) || keepsMessages();
    }

    /** Returns the largest Number of Broadcasts that every member allows, or 0 if all of them take "until stopped". */
    int maxBroadcasts() {
        return members.stream()
                .mapToInt(member -> member.peer.maxBroadcasts())
                .filter(limit -> limit > 0)
                .min()
                .orElse(0);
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

    void askFirst(PoolMember member) {
        if (members.remove(member)) {
            members.add(0, member);
        }
    }

    /** Whether a member has reported on cells of this technology, so that a cell which no report names is in doubt. */
    boolean reportsOn(Technology technology) {
        for (PoolMember member : members) {
            if (member.reported.contains(technology)) {
                return true;
            }
        }
        return false;
    }

    /** Notes that a member sends reports. Returns whether that is news about the pool. */
    boolean noteReport(PoolMember member, TargetSet cells, List<RadioNode> emptyNodes) {
        Set<Technology> technologies = EnumSet.noneOf(Technology.class);
        technologies.addAll(cells.technologies());
        // A PWS-IWF can list an ng-eNB as empty, but has no list for its cells, so that says nothing about them.
        emptyNodes.stream()
                .map(RadioNode::technology)
                .filter(member.peer.technologies()::contains)
                .forEach(technologies::add);
        boolean news = !technologies.stream().allMatch(this::reportsOn);
        member.reported.addAll(technologies);
        return news;
    }

    void reportsLost(PoolMember member) {
        lostReports = member;
        member.hasLostReports = true;
    }

    /** Returns a member that has lost reports, if it is time to write the pool again for that. */
    Optional<PoolMember> takeRewrite(Instant now) {
        PoolMember member = lostReports;
        if (member == null || now.isBefore(nextRewrite)) {
            return Optional.empty();
        }
        lostReports = null;
        nextRewrite = now.plus(REWRITE_INTERVAL);
        return Optional.of(member);
    }

    /** Notes a restart report, and returns the cells for which it is not a duplicate. */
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

    /** Makes the next restart report for these cells count, however soon it comes. */
    void forgetRestarts(TargetSet cells) {
        cells.keys().forEach(recentRestarts::remove);
    }
}
