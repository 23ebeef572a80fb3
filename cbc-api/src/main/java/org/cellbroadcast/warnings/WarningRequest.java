package org.cellbroadcast.warnings;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.GeographicalScope;
import org.cellbroadcast.cbs.Handling;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Page;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cells.Geocodes;
import org.cellbroadcast.text.Times;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Classification;
import org.cellbroadcast.warning.Draft;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Timing;
import org.jspecify.annotations.Nullable;

/** The body of a send, an update or a preview. docs/warnings.md explains each field. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record WarningRequest(
        @Nullable String category,
        @Nullable String severity,
        @Nullable String urgency,
        @Nullable String certainty,
        @Nullable Integer messageIdentifier,
        @Nullable List<Text> texts,
        @Nullable Data data,
        @Nullable Etws etws,
        @Nullable AreaRequest area,
        @Nullable Boolean geofence,
        @Nullable Integer geofenceWaitSeconds,
        @Nullable Integer geofenceTriggerSeconds,
        @Nullable String geographicalScope,
        @Nullable Integer messageCode,
        @Nullable Integer messageClass,
        @Nullable Boolean plainPunctuation,
        @Nullable Integer repetitionSeconds,
        @Nullable Integer numberOfBroadcasts,
        @Nullable String startsAt,
        @Nullable String expiresAt,
        @Nullable Integer serialNumber,
        @Nullable String priority,
        @Nullable String channel) {
    /** With no serial number, priority or channel. */
    public WarningRequest(
            @Nullable String category,
            @Nullable String severity,
            @Nullable String urgency,
            @Nullable String certainty,
            @Nullable Integer messageIdentifier,
            @Nullable List<Text> texts,
            @Nullable Data data,
            @Nullable Etws etws,
            @Nullable AreaRequest area,
            @Nullable Boolean geofence,
            @Nullable Integer geofenceWaitSeconds,
            @Nullable Integer geofenceTriggerSeconds,
            @Nullable String geographicalScope,
            @Nullable Integer messageCode,
            @Nullable Integer messageClass,
            @Nullable Boolean plainPunctuation,
            @Nullable Integer repetitionSeconds,
            @Nullable Integer numberOfBroadcasts,
            @Nullable String startsAt,
            @Nullable String expiresAt) {
        this(
                category,
                severity,
                urgency,
                certainty,
                messageIdentifier,
                texts,
                data,
                etws,
                area,
                geofence,
                geofenceWaitSeconds,
                geofenceTriggerSeconds,
                geographicalScope,
                messageCode,
                messageClass,
                plainPunctuation,
                repetitionSeconds,
                numberOfBroadcasts,
                startsAt,
                expiresAt,
                null,
                null,
                null);
    }

    private enum Channel {
        BASIC,
        EXTENDED
    }

    /** Far more than fits 15 pages, yet little enough to be looked at character by character. */
    private static final int MAX_TEXT_CHARS = 100_000;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Text(
            @Nullable String language,
            @Nullable String text,
            @Nullable String id,
            @Nullable AreaRequest area,
            @Nullable String category,
            @Nullable Boolean additional,
            @Nullable String startsAt,
            @Nullable String expiresAt,
            @Nullable Boolean awaitCells,
            @Nullable Boolean resume,
            @Nullable List<String> exceptCells,
            @Nullable Boolean byLevel,
            @Nullable Integer parallel) {
        /** With the warning's times. */
        public Text(
                @Nullable String language,
                @Nullable String text,
                @Nullable String id,
                @Nullable AreaRequest area,
                @Nullable String category,
                @Nullable Boolean additional) {
            this(language, text, id, area, category, additional, null, null, null, null, null, null, null);
        }
    }

    public record Data(
            @Nullable Integer dataCodingScheme,
            @Nullable String hex,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            List<String> pages) {
        public Data(@Nullable Integer dataCodingScheme, @Nullable String hex) {
            this(dataCodingScheme, hex, null);
        }

        Content content() {
            if (dataCodingScheme == null || (hex == null) == (pages == null)) {
                throw new IllegalArgumentException("needs dataCodingScheme, and hex or pages");
            }
            DataCodingScheme coding = new DataCodingScheme(dataCodingScheme);
            return pages == null
                    ? Content.ofData(coding, Octets.fromHex(requireNonNull(hex)))
                    : new Content(
                            coding,
                            pages.stream()
                                    .map(page -> {
                                        List<Page> cut = Content.ofData(coding, Octets.fromHex(page))
                                                .pages();
                                        if (cut.size() > 1) {
                                            throw new IllegalArgumentException(
                                                    "a page has at most " + Page.SIZE + " octets");
                                        }
                                        return cut.get(0);
                                    })
                                    .toList());
        }
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Etws(
            @Nullable Boolean userAlert,
            @Nullable Boolean popup,
            @Nullable Integer warningType) {
        public Etws(@Nullable Boolean userAlert, @Nullable Boolean popup) {
            this(userAlert, popup, null);
        }
    }

    /** A request whose texts each have their own category and area. */
    public static WarningRequest of(
            List<Text> texts, boolean geofence, @Nullable Instant startsAt, @Nullable Instant expiresAt) {
        return new WarningRequest(
                null,
                null,
                null,
                null,
                null,
                texts,
                null,
                null,
                null,
                geofence,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                Objects.toString(startsAt, null),
                Objects.toString(expiresAt, null));
    }

    public Draft draft(Geocodes geocodes, Findings findings) {
        Timing timing = new Timing(
                requireNonNullElse(repetitionSeconds, Timing.DEFAULT.repetitionSeconds()),
                requireNonNullElse(numberOfBroadcasts, 0),
                read("startsAt", startsAt, WarningRequest::time, findings),
                read("expiresAt", expiresAt, WarningRequest::time, findings));
        boolean fenced = Boolean.TRUE.equals(geofence);
        if (!fenced && (geofenceWaitSeconds != null || geofenceTriggerSeconds != null)) {
            findings.problem("geofence", "must be true for geofenceWaitSeconds and geofenceTriggerSeconds to apply");
        }
        Draft.Options options = new Draft.Options(
                read(
                        "geographicalScope",
                        geographicalScope,
                        word -> Words.parse(GeographicalScope.class, word),
                        findings),
                messageCode,
                etws == null
                        ? null
                        : new EtwsFlags(requireNonNullElse(etws.userAlert, true), requireNonNullElse(etws.popup, true)),
                fenced ? new Draft.Geofence(geofenceWaitSeconds, geofenceTriggerSeconds) : null,
                messageClass,
                plainPunctuation,
                read("serialNumber", serialNumber, SerialNumber::new, findings),
                etws == null ? null : etws.warningType,
                new Handling(
                        read("priority", priority, word -> Words.parse(Handling.Priority.class, word), findings),
                        read("channel", channel, word -> Words.parse(Channel.class, word), findings)
                                == Channel.EXTENDED));
        return new Draft(
                new Classification(category, severity, urgency, certainty, messageIdentifier),
                draftTexts(geocodes, findings),
                read("data", data, Data::content, findings),
                area == null ? null : area.read("area", geocodes, findings).orElse(null),
                timing,
                options);
    }

    private List<Draft.Text> draftTexts(Geocodes geocodes, Findings findings) {
        List<Text> all = requireNonNullElse(texts, List.of());
        List<Draft.Text> drafts = new ArrayList<>();
        // A CAP message that has come to no text has been told why.
        if (texts != null && all.isEmpty() && data == null && etws == null && !findings.hasProblemWith("info")) {
            findings.problem(
                    "texts", "is empty; give a text, or leave the field out for an ETWS primary notification alone");
        }
        for (int i = 0; i < Math.min(all.size(), Restatement.MAX_TEXTS + 1); i++) {
            Text text = all.get(i);
            String field = "texts[" + i + "].";
            if (text.language == null || text.text == null) {
                findings.problem(field + (text.language == null ? "language" : "text"), "missing");
            } else if (text.text.length() > MAX_TEXT_CHARS) {
                findings.problem(
                        field + "text",
                        "has " + text.text.length() + " characters; 15 pages hold 1395 in GSM7 and 615 in UCS-2");
            } else {
                Area own = Optional.ofNullable(text.area)
                        .flatMap(it -> Boolean.TRUE.equals(text.awaitCells)
                                ? it.readAwaitingCells(field + "area", geocodes, findings)
                                : it.read(field + "area", geocodes, findings))
                        .map(it -> it.without(TargetSet.of(
                                AreaRequest.each(field + "exceptCells", text.exceptCells, CellId::parse, findings))))
                        .orElse(null);
                if (text.exceptCells != null && text.area == null) {
                    findings.problem(field + "exceptCells", "needs an area in the same text");
                }
                drafts.add(new Draft.Text(
                        i,
                        text.language,
                        text.text,
                        text.id,
                        own,
                        text.category,
                        Boolean.TRUE.equals(text.additional),
                        read(field + "startsAt", text.startsAt, WarningRequest::time, findings),
                        read(field + "expiresAt", text.expiresAt, WarningRequest::time, findings),
                        Boolean.TRUE.equals(text.awaitCells),
                        Boolean.TRUE.equals(text.resume),
                        Boolean.TRUE.equals(text.byLevel),
                        text.parallel));
            }
        }
        return drafts;
    }

    private static <S, T> @Nullable T read(String field, @Nullable S value, Function<S, T> reader, Findings findings) {
        return value == null
                ? null
                : findings.check(field, () -> reader.apply(value)).orElse(null);
    }

    private static Instant time(String text) {
        return Times.parse(text).toInstant();
    }
}
