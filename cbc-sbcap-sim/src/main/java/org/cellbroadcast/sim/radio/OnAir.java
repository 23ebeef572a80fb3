package org.cellbroadcast.sim.radio;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.EtwsPrimary;
import org.cellbroadcast.cbs.GsmPage;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.UmtsMessage;
import org.cellbroadcast.delivery.Schedule;

/** A message that a cell is broadcasting. */
public record OnAir(MessageKey key, Transmission transmission, Instant since) {

    /** How often it has been sent by then. The first time is at once. */
    public int broadcastsAt(Instant now) {
        int most = transmission.count() == 0 ? Schedule.MAX_COUNT : transmission.count();
        return (int) Math.min(most, periodsAt(now) + 1);
    }

    boolean isUsedUp(Instant now) {
        return transmission.count() > 0 && periodsAt(now) >= transmission.count();
    }

    private long periodsAt(Instant now) {
        return Duration.between(since, now).toSeconds() / Math.max(1, transmission.periodSeconds());
    }

    /** As a modem hands them to its handset: the primary notification, then the text as GSM pages or in the UMTS format. */
    public List<Octets> frames(Technology technology) {
        List<Octets> frames = new ArrayList<>();
        if (transmission.warningType() != null) {
            frames.add(new EtwsPrimary(key, transmission.warningType()).encode(EtwsPrimary.Layout.GSM));
        }
        if (transmission.carriesText() && technology == Technology.GSM) {
            GsmPage.of(
                            key,
                            Content.fromCbData(
                                    requireNonNull(transmission.coding()), requireNonNull(transmission.cbData())))
                    .forEach(page -> frames.add(page.encode()));
        } else if (transmission.carriesText()) {
            frames.add(UmtsMessage.encode(
                    key, requireNonNull(transmission.coding()), requireNonNull(transmission.cbData())));
        }
        return frames;
    }
}
