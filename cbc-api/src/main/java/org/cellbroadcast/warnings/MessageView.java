package org.cellbroadcast.warnings;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.EncodedText;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.delivery.Broadcast;
import org.cellbroadcast.delivery.Schedule;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Message;
import org.cellbroadcast.warning.Proposal;
import org.cellbroadcast.warning.Warning;
import org.jspecify.annotations.Nullable;

/**
 * One MI and SN.
 *
 * @param cancelled whether it is wanted nowhere any more
 * @param fit only in a preview
 * @param warningType only for ETWS: the type in its primary notification (TS 23.041 9.3.24), which handsets go by
 * @param startsAt only where the texts of a warning differ in their times
 * @param endsAt likewise
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record MessageView(
        String id,
        @Nullable String language,
        @Nullable String text,
        int messageIdentifier,
        int serialNumber,
        String geographicalScope,
        int messageCode,
        int updateNumber,
        @Nullable Integer dataCodingScheme,
        int pages,
        @Nullable EtwsFlags etws,
        boolean cancelled,
        @JsonUnwrapped @Nullable Fit fit,
        @Nullable Integer warningType,
        @Nullable String warningTypeName,
        @Nullable Instant startsAt,
        @Nullable Instant endsAt) {

    /** Of a message that has no Warning Type, and the times of its warning. */
    public MessageView(
            String id,
            @Nullable String language,
            @Nullable String text,
            int messageIdentifier,
            int serialNumber,
            String geographicalScope,
            int messageCode,
            int updateNumber,
            @Nullable Integer dataCodingScheme,
            int pages,
            @Nullable EtwsFlags etws,
            boolean cancelled,
            @Nullable Fit fit) {
        this(
                id,
                language,
                text,
                messageIdentifier,
                serialNumber,
                geographicalScope,
                messageCode,
                updateNumber,
                dataCodingScheme,
                pages,
                etws,
                cancelled,
                fit,
                null,
                null,
                null,
                null);
    }

    /**
     * How a text fills its pages, and a geofence its limits.
     *
     * @param room in characters, up to the end of page 15
     * @param forcingUcs2 the characters that GSM7 lacks
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Fit(
            @Nullable String alphabet,
            @Nullable List<String> pageTexts,
            @Nullable Integer roomOnLastPage,
            @Nullable Integer room,
            @Nullable List<String> forcingUcs2,
            @Nullable FenceView geofence) {

        static Fit of(Proposal proposal) {
            Optional<EncodedText> text = Optional.ofNullable(proposal.text());
            return new Fit(
                    text.map(it -> Words.of(it.content().coding().alphabet())).orElse(null),
                    text.flatMap(it -> it.content().read())
                            .map(Content.Reading::pages)
                            .orElse(null),
                    text.map(EncodedText::roomOnLastPage).orElse(null),
                    text.map(EncodedText::room).orElse(null),
                    text.map(EncodedText::forcingUcs2).orElse(null),
                    Optional.ofNullable(proposal.fence())
                            .map(it -> new FenceView(it.shapes().size(), it.points(), it.overshootPercent()))
                            .orElse(null));
        }
    }

    public record FenceView(int shapes, int points, double overshootPercent) {}

    public MessageView asCancelled() {
        return new MessageView(
                id,
                language,
                text,
                messageIdentifier,
                serialNumber,
                geographicalScope,
                messageCode,
                updateNumber,
                dataCodingScheme,
                pages,
                etws,
                true,
                fit,
                warningType,
                warningTypeName,
                startsAt,
                endsAt);
    }

    public static List<MessageView> of(Warning warning) {
        return warning.current().stream()
                .map(message -> of(warning, message, null))
                .toList();
    }

    static MessageView of(Warning warning, Message message, @Nullable Fit fit) {
        Broadcast broadcast = message.broadcast();
        MessageIdentifier identifier = broadcast.key().identifier();
        SerialNumber serial = broadcast.key().serial();
        Content content = broadcast.payload().content();
        Optional<Schedule> own = Optional.of(broadcast.schedule()).filter(it -> warning.hasTextsWithOwnTimes());
        Optional<WarningType> type = broadcast.payload().warningType(broadcast.key());
        return new MessageView(
                message.id(),
                message.language(),
                message.text(),
                identifier.value(),
                serial.value(),
                Words.of(serial.scope()),
                serial.messageCode(),
                serial.updateNumber(),
                content == null ? null : content.coding().value(),
                content == null ? 0 : content.pages().size(),
                type.map(WarningType::flags).orElse(null),
                message.isCancelled(),
                fit,
                type.map(WarningType::type).orElse(null),
                type.map(WarningType::name).orElse(null),
                own.map(Schedule::startsAt).orElse(null),
                own.map(Schedule::endsAt).orElse(null));
    }
}
