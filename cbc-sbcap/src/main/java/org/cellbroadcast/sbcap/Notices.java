package org.cellbroadcast.sbcap;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.delivery.LinkEvent;
import org.jspecify.annotations.Nullable;

/** What has gone wrong on a link that stays up: shown for a while as the peer's problem, and told to the reconciler. */
final class Notices {
    private static final Duration SHOWN_FOR = Duration.ofHours(1);

    private final Consumer<LinkEvent> listener;
    private final Alarm expiry;

    private volatile @Nullable String latest;

    Notices(EventLoop loop, Consumer<LinkEvent> listener) {
        this.listener = listener;
        expiry = new Alarm(loop);
    }

    /** This may be called on any thread. */
    Optional<String> latest() {
        return Optional.ofNullable(latest);
    }

    void outageUnreadable(String detail) {
        show("unreadable-report: a PWS Restart or Failure Indication could not be read in full, so the pool was written"
                + " again: " + detail);
        listener.accept(new LinkEvent.ReportsLost());
    }

    void areaIgnored(MessageKey key, TargetSet strays) {
        String detail = key + " is on air in " + strays.size() + " cells that were not asked for, such as "
                + Target.of(strays.keyAt(0)) + "; the peer or a radio node ignores the Warning Area List";
        show("area-ignored: " + detail);
        listener.accept(new LinkEvent.Trouble(key, "area-ignored", detail));
    }

    /** A new association has everything written again anyway. */
    void clear() {
        latest = null;

        expiry.cancel();
    }

    private void show(String notice) {
        latest = notice;
        expiry.set(SHOWN_FOR, () -> latest = null);
    }
}
