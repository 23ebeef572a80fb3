package org.cellbroadcast.sbcap;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.delivery.Request;
import org.cellbroadcast.pws.Part;
import org.cellbroadcast.pws.Ran;

/** What a link has lately asked for under each key, against which the peer's answers and reports are judged. */
final class RecentRequests {
    /** An MME may gather the reports of its eNBs for half a minute. A key is kept for one to two of these periods. */
    private static final Duration KEPT = Duration.ofMinutes(2);

    private static final int MAX_AREAS = 16;

    private static final class Asked {
        /** The areas of the writes. They are joined only when there are many, since one may have a million cells. */
        final List<TargetSet> areas = new ArrayList<>();

        boolean toNgEnbs;
        boolean writeUnreported;
        boolean stopUnreported;
        boolean stale;
    }

    private final Map<MessageKey, Asked> byKey = new HashMap<>();
    private final Alarm sweep;

    RecentRequests(EventLoop loop) {
        sweep = new Alarm(loop);
    }

    void add(Request request, List<Part> parts) {
        Asked asked = byKey.computeIfAbsent(request.key(), key -> new Asked());
        asked.stale = false;
        if (request instanceof Request.Write) {
            asked.toNgEnbs |= parts.stream().anyMatch(part -> part.ran() == Ran.NG_ENB);
            if (asked.areas.size() == MAX_AREAS) {
                TargetSet all = TargetSet.unionOf(asked.areas);
                asked.areas.clear();
                asked.areas.add(all);
            }
            asked.areas.add(request.area().targets());
        }
        if (!sweep.isSet()) {
            sweep.set(KEPT, this::forgetStale);
        }
    }

    /** Notes that a request was accepted and has had no indication since, or that an indication has come. */
    void setUnreported(MessageKey key, boolean write, boolean unreported) {
        Asked asked = byKey.get(key);
        if (asked != null && write) {
            asked.writeUnreported = unreported;
        } else if (asked != null) {
            asked.stopUnreported = unreported;
        }
    }

    boolean isUnreported(MessageKey key, boolean write) {
        Asked asked = byKey.get(key);
        return asked != null && (write ? asked.writeUnreported : asked.stopUnreported);
    }

    List<MessageKey> written() {
        return byKey.keySet().stream().filter(this::wasWritten).toList();
    }

    boolean wasWritten(MessageKey key) {
        Asked asked = byKey.get(key);
        return asked != null && !asked.areas.isEmpty();
    }

    boolean wentToNgEnbs(MessageKey key) {
        Asked asked = byKey.get(key);
        return asked != null && asked.toNgEnbs;
    }

    /** Returns the reported cells that no write named. There are none if a write named a larger area. */
    TargetSet strays(LinkEvent.Scheduled report) {
        Asked asked = byKey.get(report.key());
        if (asked == null
                || asked.areas.isEmpty()
                || asked.areas.stream().anyMatch(area -> area.cellCount() < area.size())) {
            return TargetSet.EMPTY;
        }
        TargetSet strays = report.cells();
        for (TargetSet area : asked.areas) {
            strays = strays.filter(cell -> !area.contains(cell));
        }
        return strays;
    }

    void clear() {
        byKey.clear();
        sweep.cancel();
    }

    private void forgetStale() {
        byKey.values().removeIf(asked -> asked.stale);
        byKey.values().forEach(asked -> asked.stale = true);
        if (!byKey.isEmpty()) {
            sweep.set(KEPT, this::forgetStale);
        }
    }
}
