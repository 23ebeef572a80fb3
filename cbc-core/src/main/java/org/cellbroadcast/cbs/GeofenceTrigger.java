package org.cellbroadcast.cbs;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The content of message 4400: the geofenced alerts for which a handset is to check its position again. */
public record GeofenceTrigger(List<MessageKey> alerts) {
    public static final int MAX_ALERTS = 20;

    /** Each alert keeps its own shapes. */
    private static final int TYPE = 1;

    public GeofenceTrigger {
        if (alerts.isEmpty() || alerts.size() > MAX_ALERTS) {
            throw new IllegalArgumentException("a trigger names 1 to " + MAX_ALERTS + " alerts, not " + alerts.size());
        }
        alerts = List.copyOf(alerts);
    }

    public Content encode() {
        int length = 2 + 4 * alerts.size();
        ByteBuffer data = ByteBuffer.allocate(length).putShort((short) (TYPE << 12 | length << 5));
        for (MessageKey alert : alerts) {
            data.putShort((short) alert.identifier().value())
                    .putShort((short) alert.serial().value());
        }
        return Content.ofData(DataCodingScheme.EIGHT_BIT, Octets.of(data.array()));
    }

    public static GeofenceTrigger decode(Content content) {
        Octets page = content.pages().get(0).octets();
        int length = (page.uint16At(0) >> 5) & 0x7F;
        if (length > Page.SIZE) {
            throw new IllegalArgumentException("a trigger of " + length + " octets does not fit its page");
        }
        List<MessageKey> alerts = new ArrayList<>();
        for (int at = 2; at + 4 <= length; at += 4) {
            alerts.add(MessageKey.of(page.uint16At(at), page.uint16At(at + 2)));
        }
        return new GeofenceTrigger(alerts);
    }
}
