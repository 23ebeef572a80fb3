package org.cellbroadcast.sabp;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.ChannelHandler;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellbroadcast.aper.Criticality;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Header;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.aper.Review;
import org.cellbroadcast.aper.Salvage;
import org.cellbroadcast.aper.UnreadablePdu;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.controller.Call;
import org.cellbroadcast.controller.Dialect;
import org.cellbroadcast.controller.Reply;
import org.cellbroadcast.delivery.Request;
import org.jspecify.annotations.Nullable;

/** SABP (TS 25.419): encodes the CBC's procedures for an RNC, and decodes the RNC's PDUs. */
public final class Sabp implements Dialect {
    public static final int PORT = 3452;

    private static final int TRANSFER_SYNTAX_ERROR = 12;
    private static final int INCOMPATIBLE_WITH_STATE = 14;
    private static final int SYNTAX_ERROR_REJECT = 15;
    private static final int SYNTAX_ERROR_NOTIFY = 16;
    private static final int FALSELY_CONSTRUCTED = 17;
    private static final List<String> CAUSES = List.of(
            "parameter-not-recognised",
            "parameter-value-invalid",
            "valid-cn-message-not-identified",
            "service-area-identity-not-valid",
            "unrecognised-message",
            "missing-mandatory-element",
            "rnc-capacity-exceeded",
            "rnc-memory-exceeded",
            "service-area-broadcast-not-supported",
            "service-area-broadcast-not-operational",
            "message-reference-already-used",
            "unspecified-error",
            "transfer-syntax-error",
            "semantic-error",
            "message-not-compatible-with-receiver-state",
            "abstract-syntax-error-reject",
            "abstract-syntax-error-ignore-and-notify",
            "abstract-syntax-error-falsely-constructed-message");

    /**
     * Broadcast Message Content is mandatory even for an ETWS primary notification without text. The RNC ignores it.
     */
    private static final Content FILLER = Content.ofData(new DataCodingScheme(0x0F), Octets.fromHex("0d"));

    public static Reply.Failure failure(int cause) {
        Reply.Reason reason = switch (cause) {
            case 2 -> Reply.Reason.NOT_IDENTIFIED;
            case 3 -> Reply.Reason.NO_SUCH_CELL;
            case 8 -> Reply.Reason.UNKNOWN;
            case 10 -> Reply.Reason.ALREADY_USED;
            case 6, 7, 9, 11, INCOMPATIBLE_WITH_STATE -> Reply.Reason.BUSY;
            default -> Reply.Reason.REFUSED;
        };
        return new Reply.Failure(reason, (cause < CAUSES.size() ? CAUSES.get(cause) : "unnamed") + " (" + cause + ")");
    }

    @Override
    public UnaryOperator<ChannelHandler> framing() {
        return SabpMessages.framing();
    }

    @Override
    public boolean hasBlankets() {
        return false;
    }

    @Override
    public boolean hasEmergencyForm() {
        return false;
    }

    @Override
    public Optional<Octets> keepAlive(Duration period) {
        return Optional.empty();
    }

    @Override
    public Octets encode(Call call) {
        MessageType.Builder pdu = SabpMessages.PROCEDURES.stream()
                .filter(it -> it.kind() == call.procedure())
                .findFirst()
                .orElseThrow()
                .request()
                .builder()
                .set(SabpIes.AREAS, call.area().keys().mapToObj(CellId::new).toList());
        MessageKey key = call.key();
        Request.Write write = call.write();
        if (key != null) {
            pdu.set(SabpIes.MESSAGE_IDENTIFIER, key.identifier())
                    .set(SabpIes.OLD_SERIAL, write == null ? key.serial() : call.replaces());
        }
        if (write != null) {
            Payload payload = write.payload();
            Content content = requireNonNullElse(payload.content(), FILLER);
            Cadence cadence = Cadence.forUmts(write.repetitionSeconds(), write.numberOfBroadcasts());
            Optional<WarningType> etws = payload.warningType(write.key());
            pdu.set(SabpIes.NEW_SERIAL, write.key().serial())
                    .set(
                            SabpIes.CATEGORY,
                            payload.handling()
                                            .priorityOf(write.key().identifier())
                                            .name()
                                            .toLowerCase(Locale.ROOT) + "-priority")
                    .set(SabpIes.REPETITION_PERIOD, cadence.period())
                    .set(SabpIes.BROADCASTS_REQUESTED, cadence.count())
                    .set(SabpIes.DATA_CODING_SCHEME, content.coding())
                    .set(SabpIes.CONTENT, content.toCbData())
                    .set(SabpIes.PAGING, etws.isPresent())
                    .set(SabpIes.WARNING_TYPE, etws.map(WarningType::encode).orElse(null))
                    .set(SabpIes.CONTENT_NOT_VALID, payload.content() == null);
        }
        return pdu.build().encode();
    }

    /** Decodes a PDU. One whose IEs are sound is acted on, whatever their order or criticality. */
    @Override
    public List<Heard> read(Octets octets, TargetSet known) {
        Salvage salvage = Salvage.of(
                        SabpMessages.PROTOCOL,
                        octets,
                        (pdu, ie) -> ie.equals(SabpIes.DIAGNOSTICS) || ie.equals(SabpIes.RECOVERY))
                .orElse(null);
        if (salvage == null) {
            boolean outage = octets.length() > 1
                    && Stream.of(SabpMessages.RESTART, SabpMessages.FAILURE)
                            .anyMatch(
                                    type -> octets.uint16At(0) == type.header().procedureCode());
            return Stream.concat(
                            readStrictly(octets).stream(),
                            Stream.of(new Heard.LostReport()).filter(it -> outage))
                    .toList();
        }
        Header header = salvage.pdu().header();
        boolean passedOver = !salvage.passedOver().isEmpty();
        List<Heard> noted = salvage.faults().isEmpty()
                ? List.of()
                : objection(
                        passedOver ? SYNTAX_ERROR_NOTIFY : FALSELY_CONSTRUCTED,
                        Diagnostics.of(header, salvage.passedOver()),
                        "acted on despite: " + String.join(", ", salvage.faults()),
                        passedOver && !isErrorIndication(header));
        return Stream.concat(noted.stream(), meaning(salvage.pdu()).stream()).toList();
    }

    /** Handles a faulty PDU by the rules of TS 25.419 10. */
    private static List<Heard> readStrictly(Octets octets) {
        Pdu pdu;
        try {
            pdu = SabpMessages.PROTOCOL.decode(octets);
        } catch (UnreadablePdu e) {
            return objection(
                    TRANSFER_SYNTAX_ERROR,
                    e.diagnostics().orElse(null),
                    "unreadable PDU of " + octets.length() + " octets: " + e.getMessage(),
                    e.header().filter(Sabp::isErrorIndication).isEmpty());
        }
        Header header = pdu.header();
        MessageType type = pdu.type();
        if (type == null) {
            Diagnostics unknown = Diagnostics.of(header, List.of());
            return objection(
                    header.criticality() == Criticality.REJECT ? SYNTAX_ERROR_REJECT : SYNTAX_ERROR_NOTIFY,
                    unknown,
                    "unknown " + unknown,
                    header.criticality() != Criticality.IGNORE && !isErrorIndication(header));
        }
        Review review = Review.of(pdu, type);
        Diagnostics diagnostics = Diagnostics.of(header, review.items());
        if (review.rejects()) {
            return objection(
                    review.falselyConstructed() ? FALSELY_CONSTRUCTED : SYNTAX_ERROR_REJECT,
                    diagnostics,
                    type.name() + ": " + diagnostics,
                    header.kind() == Header.Kind.INITIATING && !isErrorIndication(header));
        }
        List<Heard> notified = review.items().isEmpty()
                ? List.of()
                : objection(
                        SYNTAX_ERROR_NOTIFY, diagnostics, type.name() + ": " + diagnostics, !isErrorIndication(header));
        return Stream.concat(notified.stream(), meaning(pdu).stream()).toList();
    }

    private static List<Heard> meaning(Pdu pdu) {
        if (pdu.is(SabpMessages.RESTART) || pdu.is(SabpMessages.FAILURE)) {
            TargetSet area = TargetSet.of(pdu.list(SabpIes.AREAS));
            return List.of(pdu.is(SabpMessages.RESTART) ? new Heard.Restart(area) : new Heard.Failure(area));
        }
        String about = pdu.find(SabpIes.DIAGNOSTICS)
                .map(diagnostics -> ": " + diagnostics)
                .orElse("");
        MessageKey key = pdu.find(SabpIes.MESSAGE_IDENTIFIER)
                .flatMap(identifier -> pdu.find(SabpIes.NEW_SERIAL)
                        .or(() -> pdu.find(SabpIes.OLD_SERIAL))
                        .or(() -> pdu.find(SabpIes.SERIAL))
                        .map(serial -> new MessageKey(identifier, serial)))
                .orElse(null);
        if (pdu.is(SabpMessages.ERROR_INDICATION)) {
            Optional<Integer> cause = pdu.find(SabpIes.CAUSE);
            return List.of(new Heard.Trouble(
                    key,
                    "error-indication",
                    cause.map(it -> failure(it).cause()).orElse("no cause given") + about,
                    cause.filter(it -> it != SYNTAX_ERROR_NOTIFY)
                            .map(it -> failure(it).asErrorIndication())
                            .orElse(null)));
        }
        Diagnostics unexpected = Diagnostics.of(pdu.header(), List.of());
        return SabpMessages.PROCEDURES.stream()
                .filter(it -> pdu.is(it.complete()) || pdu.is(it.failure()))
                .findFirst()
                .map(procedure -> List.<Heard>of(new Heard.Answer(procedure.kind(), key, area -> reply(pdu, about))))
                .orElseGet(() -> objection(INCOMPATIBLE_WITH_STATE, unexpected, "unexpected " + unexpected, true));
    }

    private static Reply reply(Pdu pdu, String about) {
        Map<Long, Reply.Failure> failures = new HashMap<>();
        Map<Long, Reply.Result> results = new HashMap<>();
        pdu.list(SabpIes.FAILURES)
                .forEach(it -> failures.put(
                        it.area().key(),
                        new Reply.Failure(
                                failure(it.cause()).reason(),
                                failure(it.cause()).cause() + about)));
        pdu.list(SabpIes.AREAS).forEach(area -> results.put(area.key(), Reply.Result.DONE));
        pdu.list(SabpIes.COMPLETED)
                .forEach(it -> results.put(
                        it.area().key(),
                        Reply.Result.counted(it.info().equals(Optional.of("unknown")) ? null : it.broadcasts())));
        pdu.list(SabpIes.LOADING)
                .forEach(it ->
                        results.put(it.area().key(), new Reply.Result(null, null, null, it.availableBandwidth())));
        results.keySet().removeAll(failures.keySet());
        return new Reply(failures, results);
    }

    private static List<Heard> objection(
            int cause, @Nullable Diagnostics diagnostics, String detail, boolean reportable) {
        Heard trouble = new Heard.Trouble(null, failure(cause).cause(), detail, null);
        return !reportable
                ? List.of(trouble)
                : List.of(
                        trouble,
                        new Heard.Retort(SabpMessages.ERROR_INDICATION
                                .builder()
                                .set(SabpIes.CAUSE, cause)
                                .set(SabpIes.DIAGNOSTICS, diagnostics == null ? null : SabpDiagnostics.of(diagnostics))
                                .build()
                                .encode()));
    }

    private static boolean isErrorIndication(Header header) {
        return header.procedureCode() == SabpMessages.ERROR_INDICATION.header().procedureCode();
    }
}
