package org.cellbroadcast.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Locale;
import java.util.Optional;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.EtwsPrimary;
import org.cellbroadcast.cbs.GsmPage;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of the air formats. To encode, give the identifiers and either a text or data with its coding; the fields
 * that follow from others are passed over, so that what was decoded can be encoded again.
 *
 * @param data the used octets in hex, when they are no text
 * @param page for a GSM page that is decoded without the others of its message
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record AirMessage(
        @Nullable Integer messageIdentifier,
        @Nullable Integer serialNumber,
        @Nullable String geographicalScope,
        @Nullable Integer messageCode,
        @Nullable Integer updateNumber,
        @Nullable Integer dataCodingScheme,
        @Nullable Integer page,
        @Nullable Integer pages,
        @Nullable String language,
        @Nullable String text,
        @Nullable String data,
        @Nullable String warningType,
        @Nullable Boolean userAlert,
        @Nullable Boolean popup) {

    static AirMessage of(
            @Nullable MessageKey key, @Nullable Content content, @Nullable GsmPage alone, @Nullable WarningType type) {
        Optional<SerialNumber> serial = Optional.ofNullable(key).map(MessageKey::serial);
        Optional<Content.Reading> reading = Optional.ofNullable(content).flatMap(Content::read);
        return new AirMessage(
                key == null ? null : key.identifier().value(),
                serial.map(SerialNumber::value).orElse(null),
                serial.map(it -> Words.of(it.scope())).orElse(null),
                serial.map(SerialNumber::messageCode).orElse(null),
                serial.map(SerialNumber::updateNumber).orElse(null),
                content == null ? null : content.coding().value(),
                alone == null ? null : alone.number(),
                alone != null
                        ? Integer.valueOf(alone.total())
                        : content == null
                                ? null
                                : Integer.valueOf(content.pages().size()),
                reading.map(Content.Reading::language).orElse(null),
                reading.map(Content.Reading::text).orElse(null),
                content == null || reading.isPresent() ? null : content.data().toString(),
                type == null ? null : type.name(),
                type == null ? null : type.flags().userAlert(),
                type == null ? null : type.flags().popup());
    }

    MessageKey key() {
        if (messageIdentifier == null || serialNumber == null) {
            throw new IllegalArgumentException("give messageIdentifier and serialNumber");
        }
        return MessageKey.of(messageIdentifier, serialNumber);
    }

    Content content() {
        if (text == null && data != null && dataCodingScheme != null) {
            return Content.ofData(new DataCodingScheme(dataCodingScheme), Octets.fromHex(data));
        }
        if (text == null || data != null) {
            throw new IllegalArgumentException("give either a text, or data with its dataCodingScheme");
        }
        Content content = TextEncoder.of(requireNonNullElse(language, "").toLowerCase(Locale.ROOT))
                .encode(text)
                .content();
        if (dataCodingScheme != null && dataCodingScheme != content.coding().value()) {
            throw new IllegalArgumentException("this text and language take dataCodingScheme "
                    + content.coding().value() + "; leave it out, or give data");
        }
        return content;
    }

    /** The type follows from the identifier. So do the flags from the serial number, unless they are given. */
    EtwsPrimary primary() {
        WarningType type = WarningType.of(key())
                .orElseThrow(() -> new IllegalArgumentException(messageIdentifier + " is no ETWS identifier"));
        return new EtwsPrimary(
                key(),
                new WarningType(
                        type.type(),
                        new EtwsFlags(
                                requireNonNullElse(userAlert, type.flags().userAlert()),
                                requireNonNullElse(popup, type.flags().popup()))));
    }
}
