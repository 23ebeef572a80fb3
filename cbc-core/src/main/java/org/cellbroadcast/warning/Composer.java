package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.Area;
import org.cellbroadcast.area.Inventory;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.EncodedText;
import org.cellbroadcast.cbs.EtwsFlags;
import org.cellbroadcast.cbs.GeofenceTrigger;
import org.cellbroadcast.cbs.LanguageCodes;
import org.cellbroadcast.cbs.MessageIdentifier;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.TextEncoder;
import org.cellbroadcast.cbs.WarningType;
import org.jspecify.annotations.Nullable;

/** Works out a draft's messages: identifier, pages and cells. It goes as far as it can, for the sake of previews. */
public final class Composer {
    public static final int MAX_TEXTS = GeofenceTrigger.MAX_ALERTS;
    public static final int MIN_TRIGGER_SECONDS = 30;

    static final String NO_TEXT = "-";
    private static final Pattern ID = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} ._:-]{0,63}");

    private final Draft draft;
    private final Draft.Options options;
    private final Policy policy;
    private final Findings findings;
    private final Targeting targeting;
    private final IdentifierChoice identifiers;
    private final Instant now;

    private Composer(
            Draft draft,
            Policy policy,
            Inventory inventory,
            Predicate<MessageIdentifier> allowed,
            Instant now,
            Findings findings) {
        this.now = now;
        this.draft = draft;
        this.options = draft.options();
        this.policy = policy;
        this.findings = findings;
        this.targeting = new Targeting(inventory, policy, options.geofence(), findings);
        this.identifiers = new IdentifierChoice(draft, policy.displayTable(), inventory, allowed, findings);
    }

    public static List<Proposal> compose(
            Draft draft, Policy policy, Inventory inventory, Instant now, Findings findings) {
        return compose(draft, policy, inventory, any -> true, now, findings);
    }

    /** Gives the sender no identifier beyond those that it has asked for, unless that is allowed. */
    public static List<Proposal> compose(
            Draft draft,
            Policy policy,
            Inventory inventory,
            Predicate<MessageIdentifier> allowed,
            Instant now,
            Findings findings) {
        draft.timing().check(now, findings);
        return new Composer(draft, policy, inventory, allowed, now, findings).compose();
    }

    private List<Proposal> compose() {
        checkOptions();
        if (draft.texts().size() > policy.maxTexts()) {
            findings.problem("texts", "a warning has at most " + policy.maxTexts() + " texts");
            return List.of();
        }
        List<Proposal> proposals =
                draft.texts().isEmpty() ? withoutText().stream().toList() : ofTexts();
        if (draft.data() != null && !draft.texts().isEmpty()) {
            findings.problem("data", "give texts or data, not both");
        }
        boolean etws =
                proposals.stream().anyMatch(proposal -> proposal.identifier().isEtws());
        if (etws && draft.texts().size() > 1) {
            findings.problem(
                    "texts", "ETWS takes one text at most, since a second would replace it; put both languages in one");
        }
        if (!etws && options.etws() != null && !proposals.isEmpty()) {
            findings.problem("etws", "applies only to the ETWS categories");
        }
        if (proposals.stream()
                        .map(proposal -> proposal.identifier().isTest())
                        .distinct()
                        .count()
                > 1) {
            findings.problem("texts", "mixes a test category with a live one; send them as two warnings");
        }
        if ((options.messageCode() != null || options.serial() != null)
                && proposals.stream().map(Proposal::identifier).distinct().count() < proposals.size()) {
            findings.problem(
                    options.serial() != null ? "serialNumber" : "messageCode",
                    "two texts share a Message Identifier and need a code each; leave it out");
        }
        if (proposals.stream().map(Proposal::id).distinct().count() < proposals.size()) {
            findings.problem("texts", "two texts have the same language or id; give each an id of its own");
        }
        return proposals;
    }

    private void checkOptions() {
        Integer messageClass = options.messageClass();
        if (messageClass != null
                && (messageClass < 0 || messageClass > 3 || draft.texts().isEmpty())) {
            findings.problem("messageClass", "is 0-3, and applies only to texts");
        }
        if (options.serial() != null && (options.messageCode() != null || options.scope() != null)) {
            findings.problem(
                    "serialNumber", "holds the scope and the code; leave geographicalScope and messageCode out");
        }
        Integer trigger = options.geofence() == null ? null : options.geofence().triggerSeconds();
        if (trigger != null && (trigger < MIN_TRIGGER_SECONDS || trigger > 86_400)) {
            findings.problem("geofenceTriggerSeconds", trigger + " is outside " + MIN_TRIGGER_SECONDS + "-86400");
        }
    }

    private Optional<Proposal> withoutText() {
        Targeting.Place place = targeting.place("area", draft.area());
        return identifiers.withoutText(place.footprint()).flatMap(identifier -> {
            if (draft.data() == null && !identifier.isEtws()) {
                if (!findings.hasProblemWith("texts") && !findings.hasProblemWith("data")) {
                    findings.problem("texts", "missing; only ETWS can be sent without texts or data");
                }
                return Optional.empty();
            }
            if (draft.data() == null && place.fence() != null) {
                findings.problem("geofence", "a primary notification alone cannot carry shapes; add a text");
            }
            return Optional.of(proposal(NO_TEXT, null, null, draft.data(), identifier, false, place));
        });
    }

    private List<Proposal> ofTexts() {
        Map<Draft.Text, String> languages = new LinkedHashMap<>();
        for (Draft.Text text : draft.texts()) {
            findings.check(text.field("language"), () -> Policy.baseLanguage(text.language()))
                    .ifPresent(language -> languages.put(text, language));
        }
        Map<Draft.Text, Targeting.Place> places = new LinkedHashMap<>();
        languages.keySet().forEach(text -> places.put(text, placeOf(text)));
        Predicate<Draft.Text> waits = text -> text.awaitCells()
                && requireNonNull(places.get(text)).footprint().isEmpty();
        Predicate<Draft.Text> local =
                text -> !text.additional() && policy.localLanguages().contains(languages.get(text));
        // A text that waits for cells must not leave those that go out without a main language.
        List<Draft.Text> placed =
                languages.keySet().stream().filter(waits.negate()).toList();
        if (placed.isEmpty() && !languages.isEmpty()) {
            targeting.refuseEmpty("area");
        }
        boolean noneLocal = placed.stream().noneMatch(local);
        List<Draft.Text> mandatory = Stream.concat(
                        languages.keySet().stream().filter(local),
                        placed.stream()
                                .filter(text -> noneLocal && !text.additional())
                                .limit(1))
                .toList();
        List<Proposal> proposals = new ArrayList<>();
        List<Proposal> parallel = new ArrayList<>();
        for (Map.Entry<Draft.Text, String> entry : languages.entrySet()) {
            Draft.Text text = entry.getKey();
            boolean main = mandatory.contains(text);
            Targeting.Place place = requireNonNull(places.get(text));
            Optional<MessageIdentifier> identifier =
                    identifiers.of(text, place.footprint(), main, noneLocal && !waits.test(text));
            Optional<EncodedText> encoded = encode(
                    text,
                    entry.getValue(),
                    identifier.filter(MessageIdentifier::isAdditionalLanguage).isPresent());
            Timing timing = timingOf(text);
            if (identifier.isPresent() && encoded.isPresent()) {
                String language = text.language().strip();
                boolean eitherTwin = !text.additional()
                        && !policy.localLanguages().contains(entry.getValue())
                        && draft.classification().messageIdentifier() == null;
                BiFunction<String, MessageIdentifier, Proposal> under = (id, it) -> proposal(
                                id, language, encoded.get(), encoded.get().content(), it, eitherTwin, place)
                        .with(it, place.catchment(), timing, text.resume());
                proposals.add(under.apply(idOf(text), identifier.get()));
                identifiers
                        .parallelOf(text, identifier.get())
                        .filter(it -> main)
                        .ifPresent(it -> parallel.add(under.apply(idOf(text) + " " + it, it)));
            }
        }
        int room = policy.maxTexts() - proposals.size();
        if (parallel.size() > room) {
            findings.notice("The warning has no room for " + (parallel.size() - room) + " of its parallel broadcasts.");
        }
        return Stream.concat(proposals.stream(), parallel.stream().limit(room)).toList();
    }

    private Targeting.Place placeOf(Draft.Text text) {
        boolean own = text.area() != null || findings.hasProblemWith(text.field("area"));
        String field = own ? text.field("area") : "area";
        Area area = own ? text.area() : draft.area();
        return text.awaitCells() ? targeting.placeAwaitingCells(field, area) : targeting.place(field, area);
    }

    /** Null for a text that has the warning's times, or faulty ones. */
    private @Nullable Timing timingOf(Draft.Text text) {
        Timing own = text.timing(draft.timing());
        if (own == null) {
            return null;
        }
        own.checkTimes(text.field(""), now, findings);
        if (draft.texts().stream()
                .allMatch(it -> it.expiresAt() != null && !it.expiresAt().isAfter(now))) {
            findings.problem(text.field("expiresAt"), own.expiry(now));
        }
        return findings.hasProblemWith(text.field("startsAt")) || findings.hasProblemWith(text.field("expiresAt"))
                ? null
                : own;
    }

    private String idOf(Draft.Text text) {
        if (text.id() != null && !ID.matcher(text.id()).matches()) {
            findings.problem(
                    text.field("id"), "is 1 to 64 letters, digits, spaces, dots, colons, dashes or underscores");
        }
        return text.idOrLanguage();
    }

    private Optional<EncodedText> encode(Draft.Text text, String language, boolean filtered) {
        Integer messageClass = findings.hasProblemWith("messageClass") ? null : options.messageClass();
        boolean plain = requireNonNullElse(options.plainPunctuation(), policy.plainPunctuation());
        Optional<EncodedText> encoded = findings.check(
                text.field("text"),
                () -> new TextEncoder(LanguageCodes.onAir(language, filtered), filtered, plain, messageClass)
                        .encode(text.text()));
        if (filtered
                && encoded.filter(it -> !it.content().coding().namesLanguage()).isPresent()) {
            findings.notice("The coding of the '" + language + "' text cannot name its language, so handsets that"
                    + " filter additional languages may not show it, or may show it whatever their own language.");
        }
        encoded.stream()
                .flatMapToInt(it -> it.text().codePoints())
                .filter(Character::isSupplementaryCodePoint)
                .findFirst()
                .ifPresent(character -> findings.notice(
                        "The '%s' text holds U+%X. UCS-2 lacks emoji and all else beyond U+FFFF, and some handsets then drop the whole message."
                                .formatted(language, character)));
        return encoded;
    }

    private Proposal proposal(
            String id,
            @Nullable String language,
            @Nullable EncodedText text,
            @Nullable Content content,
            MessageIdentifier identifier,
            boolean eitherTwin,
            Targeting.Place place) {
        SerialNumber serial = options.serial();
        EtwsFlags flags = !identifier.isEtws()
                ? null
                : serial != null ? EtwsFlags.of(serial) : requireNonNullElse(options.etws(), new EtwsFlags(true, true));
        return new Proposal(
                id,
                language,
                text,
                identifier,
                new Payload(
                        content,
                        place.coordinates(),
                        flags == null ? null : primary(identifier, flags, content != null),
                        options.handling()),
                place.footprint(),
                place.catchment(),
                targeting.fenceFor(identifier, place),
                serial != null ? serial.scope() : requireNonNullElse(options.scope(), policy.scope()),
                flags,
                pinnedCode(flags),
                eitherTwin,
                serial);
    }

    /** Handsets read a text's type and flags from its MI and SN, so only a primary notification alone can differ from those. */
    private @Nullable WarningType primary(MessageIdentifier identifier, EtwsFlags inSerial, boolean hasContent) {
        WarningType implied = new WarningType(
                WarningType.of(new MessageKey(identifier, new SerialNumber(0)))
                        .orElseThrow()
                        .type(),
                inSerial);
        int type = requireNonNullElse(options.warningType(), implied.type());
        EtwsFlags flags = requireNonNullElse(options.etws(), inSerial);
        if (type < 0 || type > 127 || (type == WarningType.TEST) != identifier.isTest()) {
            findings.problem(
                    "etws.warningType", "is 0-127, and " + WarningType.TEST + " exactly for a test identifier");
            return null;
        }
        WarningType asked = new WarningType(type, flags);
        if (hasContent && !asked.equals(implied)) {
            findings.problem(
                    "etws",
                    "with a text, the type and the flags must be those of the identifier and the serial number");
        }
        return asked.equals(implied) ? null : asked;
    }

    /** For ETWS the code may be given with its flags, as answers show it, or without them. */
    private @Nullable Integer pinnedCode(@Nullable EtwsFlags flags) {
        Integer code = options.messageCode();
        if (code == null) {
            return null;
        }
        int codes = flags == null ? SerialNumber.MESSAGE_CODES : EtwsFlags.FREE_CODES;
        if (code < 0 || (code >= codes && (flags == null || code - code % codes != flags.codeBits()))) {
            findings.problem(
                    "messageCode",
                    code + " is outside 0-" + (codes - 1)
                            + (flags == null ? "" : "; in ETWS the top two bits are flags"));
            return null;
        }
        return code % codes;
    }
}
