package org.cellbroadcast.cbsp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.channel.ChannelHandler;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.Handling;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Page;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.controller.Call;
import org.cellbroadcast.controller.Dialect;
import org.cellbroadcast.controller.Reply;
import org.cellbroadcast.delivery.Request;
import org.jspecify.annotations.Nullable;

/**
 * CBSP (TS 48.049): encodes the CBC's procedures for a BSC, and decodes the BSC's messages.
 *
 * @param cellKind the cell identification discriminator with which cells are named to the BSC
 * @param plmn the PLMN of the cells that the BSC names without one
 */
public record Cbsp(
        RepetitionCoding coding,
        CellRef.Kind cellKind,
        @Nullable Plmn plmn) implements Dialect {
    public static final int PORT = 48_049;

    private static final int LONGEST_PERIOD_CODE = 186;
    private static final List<Handling.Priority> CATEGORIES =
            List.of(Handling.Priority.HIGH, Handling.Priority.BACKGROUND, Handling.Priority.NORMAL);

    /** The message type of each procedure's request. Its COMPLETE and its FAILURE have the next two type codes. */
    private static final Map<Call.Procedure, CbspMessage.Type> REQUESTS = Map.of(
            Call.Procedure.WRITE,
            CbspMessage.Type.WRITE_REPLACE,
            Call.Procedure.KILL,
            CbspMessage.Type.KILL,
            Call.Procedure.LOAD,
            CbspMessage.Type.LOAD_QUERY,
            Call.Procedure.STATUS,
            CbspMessage.Type.MESSAGE_STATUS_QUERY,
            Call.Procedure.DRX,
            CbspMessage.Type.SET_DRX,
            Call.Procedure.RESET,
            CbspMessage.Type.RESET);

    /** Converts the code of a Warning Period or Keep Alive Repetition Period to seconds. 0 means unlimited. */
    public static int secondsOf(int code) {
        return code <= 10
                ? code
                : code <= 20
                        ? 10 + 2 * (code - 10)
                        : code <= 38
                                ? 30 + 5 * (code - 20)
                                : code <= 86 ? 120 + 10 * (code - 38) : 600 + 30 * (code - 86);
    }

    /** Converts seconds to a period code, rounding up. More than an hour becomes 0, which lasts until a KILL. */
    static int codeOf(long seconds) {
        return IntStream.rangeClosed(0, LONGEST_PERIOD_CODE)
                .filter(code -> secondsOf(code) >= seconds)
                .findFirst()
                .orElse(0);
    }

    @Override
    public UnaryOperator<ChannelHandler> framing() {
        return CbspMessage.framing();
    }

    @Override
    public boolean hasBlankets() {
        return true;
    }

    /**
     * OsmoBSC is sent a KILL and then a write: release 1.9 crashes after a replace that it cannot schedule, and a
     * replaced emergency message keeps its old timer.
     */
    @Override
    public boolean canReplace() {
        return coding != RepetitionCoding.OSMOCOM;
    }

    @Override
    public boolean hasEmergencyForm() {
        return true;
    }

    @Override
    public Optional<Octets> keepAlive(Duration period) {
        return Optional.of(CbspMessage.of(CbspMessage.Type.KEEP_ALIVE)
                .with(Element.KEEP_ALIVE_PERIOD, codeOf((period.toMillis() + 999) / 1000))
                .encode());
    }

    @Override
    public Octets encode(Call call) {
        MessageKey key = call.key();
        Request.Write write = call.write();
        SerialNumber old = write != null || key == null ? call.replaces() : key.serial();
        Call.Drx drx = requireNonNullElse(call.drx(), new Call.Drx(null, null));
        CbspMessage message = CbspMessage.of(requireNonNull(REQUESTS.get(call.procedure())))
                .with(
                        Element.MESSAGE_IDENTIFIER,
                        key == null ? null : key.identifier().value())
                .with(
                        Element.NEW_SERIAL,
                        write == null ? null : write.key().serial().value())
                .with(Element.OLD_SERIAL, old == null ? null : old.value())
                .with(
                        Element.CELLS,
                        call.area().stream()
                                .map(target -> CellRef.of(target, cellKind))
                                .distinct()
                                .toList())
                // A KILL without a Channel Indicator addresses the emergency message.
                .with(
                        Element.CHANNEL,
                        call.emergency() || call.procedure() == Call.Procedure.RESET
                                ? null
                                : call.extendedChannel() ? 1 : 0)
                .with(Element.SCHEDULE_PERIOD, drx.schedulePeriod())
                .with(Element.RESERVED_SLOTS, drx.reservedSlots());
        return (write == null ? message : call.emergency() ? emergency(message, write) : text(message, write)).encode();
    }

    private static CbspMessage emergency(CbspMessage message, Request.Write write) {
        long seconds =
                (long) write.numberOfBroadcasts() * (write.repetitionSeconds() == 0 ? 60 : write.repetitionSeconds());
        return message.with(Element.EMERGENCY, 1)
                .with(
                        Element.WARNING_TYPE,
                        write.payload().warningType(write.key()).orElseThrow().encode())
                .with(Element.SECURITY_INFORMATION, "00".repeat(50))
                .with(Element.WARNING_PERIOD, codeOf(seconds));
    }

    private CbspMessage text(CbspMessage head, Request.Write write) {
        Content content = requireNonNull(write.payload().content());
        Cadence cadence = Cadence.forGsm(
                write.repetitionSeconds(),
                write.numberOfBroadcasts(),
                content.pages().size());
        CbspMessage message = head.with(
                        Element.CATEGORY,
                        CATEGORIES.indexOf(write.payload()
                                .handling()
                                .priorityOf(write.key().identifier())))
                .with(Element.REPETITION_PERIOD, coding.octets(cadence.period()))
                .with(Element.BROADCASTS_REQUESTED, coding.count(cadence.count()))
                .with(Element.PAGES, content.pages().size())
                .with(Element.DATA_CODING_SCHEME, content.coding().value());
        for (Page page : content.pages()) {
            message = message.with(
                    Element.CONTENT,
                    new Element.PageContent(page.used(), page.octets().toString()));
        }
        return message;
    }

    @Override
    public List<Heard> read(Octets pdu, TargetSet known) {
        try {
            return read(CbspMessage.decode(pdu), known);
        } catch (CbspMessage.Faulty e) {
            Heard trouble = new Heard.Trouble(
                    null,
                    CbspCause.failure(e.cbspCause).cause(),
                    "unreadable message of " + pdu.length() + " octets: " + e.getMessage(),
                    null);
            // Two nodes must never trade Error Indications for ever.
            return pdu.length() > 0 && pdu.at(0) == CbspMessage.Type.ERROR_INDICATION.code()
                    ? List.of(trouble)
                    : List.of(
                            trouble,
                            new Heard.Retort(CbspMessage.of(CbspMessage.Type.ERROR_INDICATION)
                                    .with(Element.CAUSE, e.cbspCause)
                                    .encode()));
        }
    }

    private List<Heard> read(CbspMessage message, TargetSet known) {
        return switch (message.type()) {
            case KEEP_ALIVE_COMPLETE -> List.of();
            case KEEP_ALIVE ->
                List.of(new Heard.Retort(
                        CbspMessage.of(CbspMessage.Type.KEEP_ALIVE_COMPLETE).encode()));
            // The Recovery Indication is ignored, because a needless reload does no harm. For the same reason, a cell
            // that cannot be identified has all cells reloaded.
            case RESTART ->
                List.of(new Heard.Restart(
                        message.get(Element.CELLS).stream()
                                        .anyMatch(cell ->
                                                cell.resolve(known, plmn).isEmpty())
                                ? TargetSet.of(new WholeNetwork())
                                : resolve(message.get(Element.CELLS).stream(), known),
                        isAboutEmergencies(message)));
            case FAILURE ->
                List.of(new Heard.Failure(
                        resolve(message.get(Element.FAILURES).stream().map(Element.Failed::cell), known),
                        isAboutEmergencies(message)));
            case ERROR_INDICATION -> List.of(errorIndication(message));
            default -> List.of(answer(message));
        };
    }

    /** Reads the Broadcast Message Type, in which 0 stands for CBS messages and 1 for emergency messages. */
    private static boolean isAboutEmergencies(CbspMessage message) {
        return message.find(Element.BROADCAST_TYPE).orElse(0) == 1;
    }

    private static Heard errorIndication(CbspMessage message) {
        Reply.Failure failure = CbspCause.failure(message.get(Element.CAUSE));
        MessageKey key = message.find(Element.MESSAGE_IDENTIFIER)
                .flatMap(identifier -> message.find(Element.NEW_SERIAL)
                        .or(() -> message.find(Element.OLD_SERIAL))
                        .map(serial -> MessageKey.of(identifier, serial)))
                .orElse(null);
        return new Heard.Trouble(key, "error-indication", failure.cause(), failure.asErrorIndication());
    }

    private Heard answer(CbspMessage message) {
        int code = message.type().code();
        Call.Procedure procedure = REQUESTS.entrySet().stream()
                .filter(it -> code == it.getValue().code() + 1
                        || code == it.getValue().code() + 2)
                .findFirst()
                .orElseThrow(() -> new CbspMessage.Faulty(
                        CbspCause.UNRECOGNISED_MESSAGE, message.type().title() + " is for a BSC"))
                .getKey();
        MessageKey key = switch (procedure) {
            case WRITE, KILL, STATUS ->
                MessageKey.of(
                        message.get(Element.MESSAGE_IDENTIFIER),
                        message.get(procedure == Call.Procedure.WRITE ? Element.NEW_SERIAL : Element.OLD_SERIAL));
            default -> null;
        };
        boolean failed = code == requireNonNull(REQUESTS.get(procedure)).code() + 2;
        List<Element.Failed> failures = failed ? message.get(Element.FAILURES) : List.of();
        if (failed && failures.isEmpty()) {
            throw new CbspMessage.Faulty(CbspCause.VALUE_INVALID, message.type().title() + " names no cell");
        }
        return new Heard.Answer(procedure, key, area -> reply(message, failures, area));
    }

    private Reply reply(CbspMessage message, List<Element.Failed> failed, TargetSet area) {
        Map<Long, Reply.Failure> failures = new HashMap<>();
        for (Element.Failed item : failed) {
            TargetSet named = item.cell().resolve(area, plmn);
            // A cell that cannot be identified must lie in one of the areas that the request named.
            (named.isEmpty() ? area.filter(key -> !Target.isCell(key)) : named)
                    .keys()
                    .forEach(key -> failures.put(key, CbspCause.failure(item.cause())));
        }
        Map<Long, Reply.Result> results = new HashMap<>();
        BiConsumer<CellRef, Reply.Result> note = (cell, result) ->
                cell.resolve(area, plmn).filter(Target::isCell).keys().forEach(key -> results.put(key, result));
        message.find(Element.CELLS).ifPresent(cells -> cells.forEach(cell -> note.accept(cell, Reply.Result.DONE)));
        message.find(Element.COMPLETED)
                .ifPresent(items -> items.forEach(
                        it -> note.accept(it.cell(), Reply.Result.counted(it.info() == 2 ? null : it.broadcasts()))));
        message.find(Element.LOADING)
                .ifPresent(items -> items.forEach(
                        it -> note.accept(it.cell(), new Reply.Result(null, it.scheduled(), it.background(), null))));
        results.keySet().removeAll(failures.keySet());
        return new Reply(failures, results);
    }

    private TargetSet resolve(Stream<CellRef> cells, TargetSet known) {
        return TargetSet.ofKeys(
                cells.flatMapToLong(cell -> cell.resolve(known, plmn).keys()));
    }
}
