package org.cellbroadcast.sim;

import static org.cellbroadcast.cbsp.Element.CELLS;
import static org.cellbroadcast.cbsp.Element.CHANNEL;
import static org.cellbroadcast.cbsp.Element.MESSAGE_IDENTIFIER;
import static org.cellbroadcast.cbsp.Element.NEW_SERIAL;
import static org.cellbroadcast.cbsp.Element.OLD_SERIAL;

import io.netty.channel.Channel;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.Cadence;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.DataCodingScheme;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Page;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.cbsp.Cbsp;
import org.cellbroadcast.cbsp.CbspCause;
import org.cellbroadcast.cbsp.CbspMessage;
import org.cellbroadcast.cbsp.CellRef;
import org.cellbroadcast.cbsp.Element;
import org.cellbroadcast.cbsp.RepetitionCoding;
import org.cellbroadcast.sim.radio.Keeper;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.Transmission;
import org.cellbroadcast.transport.Transport;

/**
 * A simulated BSC, on CBSP. It reads the Repetition Period in the standard way, and has one CBCH whichever is named.
 */
@SuppressWarnings("FutureReturnValueIgnored") // What cannot be sent is lost, as it would be in a real one.
final class Bsc extends ControllerNode {
    private static final int LAC_NOT_VALID = 15;

    private final TargetSet own;

    Bsc(Site site) {
        super(site, "cbsp");
        own = TargetSet.of(keeper.cellsIn(List.of(new WholeNetwork())));
        listen(Transport.TCP, CbspMessage.framing(), this::receive);
    }

    @Override
    int causeOf(Keeper.Verdict verdict) {
        return switch (verdict) {
            case NOT_OPERATIONAL -> CbspCause.NOT_OPERATIONAL;
            case ALREADY_USED -> CbspCause.ALREADY_USED;
            case NOT_IDENTIFIED -> CbspCause.NOT_IDENTIFIED;
            case OCCUPIED -> CbspCause.CAPACITY_EXCEEDED;
            default -> CbspCause.CELL_NOT_VALID;
        };
    }

    @Override
    void report(RadioNode node, List<Cell> cells, boolean failed) {
        send(indication(cells, failed, false));
    }

    /** Encodes a FAILURE or a RESTART, for emergency messages or for CBS messages. */
    static Octets indication(List<Cell> cells, boolean failed, boolean emergency) {
        List<CellRef> named = cells.stream().map(cell -> ref(cell.id())).toList();
        return (failed
                        ? CbspMessage.of(CbspMessage.Type.FAILURE)
                                .with(
                                        Element.FAILURES,
                                        named.stream()
                                                .map(cell -> new Element.Failed(cell, CbspCause.NOT_OPERATIONAL))
                                                .toList())
                                .with(Element.BROADCAST_TYPE, emergency ? 1 : 0)
                        : CbspMessage.of(CbspMessage.Type.RESTART)
                                .with(CELLS, named)
                                .with(Element.BROADCAST_TYPE, emergency ? 1 : 0)
                                .with(Element.RECOVERY, 1))
                .encode();
    }

    private void receive(Channel channel, Octets octets) {
        try {
            CbspMessage request = CbspMessage.decode(octets);
            if (request.type() == CbspMessage.Type.KEEP_ALIVE) {
                channel.writeAndFlush(
                        CbspMessage.of(CbspMessage.Type.KEEP_ALIVE_COMPLETE).encode());
            } else if (request.type() != CbspMessage.Type.ERROR_INDICATION) {
                take(channel, request);
            }
        } catch (IllegalArgumentException e) {
            channel.writeAndFlush(CbspMessage.of(CbspMessage.Type.ERROR_INDICATION)
                    .with(Element.CAUSE, CbspCause.VALUE_INVALID)
                    .encode());
        }
    }

    private void take(Channel channel, CbspMessage request) {
        List<Target> area = request.get(CELLS).stream()
                .flatMap(cell -> cell.resolve(own, null).stream())
                .toList();
        boolean emergency = request.find(CHANNEL).isEmpty();
        Function<CellId, Keeper.Answer> action = switch (request.type()) {
            case WRITE_REPLACE -> {
                MessageKey key = MessageKey.of(request.get(MESSAGE_IDENTIFIER), request.get(NEW_SERIAL));
                Transmission transmission = emergency ? primary(request) : text(request);
                log(Order.Kind.WRITE, key, area, transmission);
                yield cell -> keeper.write(
                        cell,
                        emergency,
                        key,
                        request.find(OLD_SERIAL).map(SerialNumber::new).orElse(null),
                        transmission);
            }
            case KILL, MESSAGE_STATUS_QUERY -> {
                MessageKey key = MessageKey.of(request.get(MESSAGE_IDENTIFIER), request.get(OLD_SERIAL));
                boolean kill = request.type() == CbspMessage.Type.KILL;
                if (kill) {
                    log(Order.Kind.STOP, key, area, null);
                }
                yield cell -> keeper.look(cell, emergency, key, kill);
            }
            case RESET -> {
                log(Order.Kind.STOP_ALL, null, area, null);
                yield keeper::reset;
            }
            case LOAD_QUERY, SET_DRX -> keeper::load;
            default -> throw new IllegalArgumentException("not a request");
        };
        serve(channel, area, action, results -> answer(request, area, results).encode());
    }

    private static Transmission primary(CbspMessage request) {
        int seconds = Cbsp.secondsOf(request.get(Element.WARNING_PERIOD));
        return new Transmission(
                seconds,
                seconds == 0 ? 0 : 1,
                true,
                WarningType.decode(request.get(Element.WARNING_TYPE)),
                null,
                null,
                null);
    }

    private static Transmission text(CbspMessage request) {
        Content content = new Content(
                new DataCodingScheme(request.get(Element.DATA_CODING_SCHEME)),
                request.all(Element.CONTENT).stream()
                        .map(page -> new Page(Octets.fromHex(page.hex()), page.length()))
                        .toList());
        int units = RepetitionCoding.STANDARD.units(request.get(Element.REPETITION_PERIOD));
        if (units < content.pages().size()
                || request.get(Element.PAGES) != content.pages().size()) {
            throw new IllegalArgumentException("the pages do not fit");
        }
        return new Transmission(
                units * Cadence.GSM_UNIT_MILLIS / 1000,
                request.get(Element.BROADCASTS_REQUESTED),
                true,
                null,
                content.coding(),
                content.toCbData(),
                null);
    }

    private CbspMessage answer(CbspMessage request, List<Target> area, CellResults results) {
        List<Element.Failed> failures = Stream.concat(
                        results.failed().entrySet().stream()
                                .map(it -> new Element.Failed(ref(it.getKey()), it.getValue())),
                        area.stream()
                                .filter(it -> it instanceof TrackingArea
                                        && keeper.cellsIn(List.of(it)).isEmpty())
                                .map(it -> new Element.Failed(ref(it), LAC_NOT_VALID)))
                .toList();
        CbspMessage.Type type = request.type();
        CbspMessage answer =
                CbspMessage.of(CbspMessage.Type.valueOf(type.name() + (failures.isEmpty() ? "_COMPLETE" : "_FAILURE")));
        for (Element<Integer> echoed : List.of(MESSAGE_IDENTIFIER, NEW_SERIAL, OLD_SERIAL)) {
            answer = answer.with(echoed, request.find(echoed).orElse(null));
        }
        answer = answer.with(Element.FAILURES, failures.isEmpty() ? null : failures);
        Set<Map.Entry<CellId, Integer>> done = results.done().entrySet();
        if (type == CbspMessage.Type.LOAD_QUERY) {
            answer = answer.with(
                    Element.LOADING,
                    done.stream()
                            .map(it -> new Element.Loading(ref(it.getKey()), it.getValue(), 0))
                            .toList());
        } else if (request.find(OLD_SERIAL).isPresent() && request.find(CHANNEL).isPresent()) {
            answer = answer.with(
                    Element.COMPLETED,
                    done.stream()
                            .map(it -> new Element.Counted(ref(it.getKey()), it.getValue(), 0))
                            .toList());
        } else {
            answer =
                    answer.with(CELLS, done.stream().map(it -> ref(it.getKey())).toList());
        }
        return answer.with(CHANNEL, request.find(CHANNEL).orElse(null));
    }

    private static CellRef ref(Target target) {
        return CellRef.of(target, CellRef.Kind.CGI);
    }
}
