package org.cellbroadcast.sim;

import io.netty.channel.Channel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.cellbroadcast.aper.Ie;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.cbs.WarningType;
import org.cellbroadcast.controller.Call;
import org.cellbroadcast.sabp.SabpIes;
import org.cellbroadcast.sabp.SabpMessages;
import org.cellbroadcast.sim.radio.Keeper;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.Transmission;
import org.cellbroadcast.transport.Transport;

/** A simulated RNC, on SABP. It sends Restart and Failure on the connections that the CBC has opened. */
final class Rnc extends ControllerNode {
    private static final int BANDWIDTH = 20_480;

    Rnc(Site site) {
        super(site, "sabp");
        listen(Transport.TCP, SabpMessages.framing(), this::receive);
    }

    @Override
    int causeOf(Keeper.Verdict verdict) {
        return switch (verdict) {
            case NOT_OPERATIONAL -> 9;
            case ALREADY_USED -> 10;
            case NOT_IDENTIFIED -> 2;
            default -> 3;
        };
    }

    @Override
    void report(RadioNode node, List<Cell> cells, boolean failed) {
        send((failed ? SabpMessages.FAILURE : SabpMessages.RESTART)
                .builder()
                .set(SabpIes.AREAS, RanResponses.ids(cells))
                .build()
                .encode());
    }

    private void receive(Channel channel, Octets octets) {
        Pdu request = SabpMessages.PROTOCOL.decode(octets);
        SabpMessages.PROCEDURES.stream()
                .filter(procedure -> request.is(procedure.request()))
                .findFirst()
                .ifPresent(procedure -> {
                    List<Target> area = List.copyOf(request.get(SabpIes.AREAS));
                    serve(
                            channel,
                            area,
                            action(procedure.kind(), request, area),
                            results -> answer(procedure, request, results).encode());
                });
    }

    private Function<CellId, Keeper.Answer> action(Call.Procedure procedure, Pdu request, List<Target> area) {
        Function<Ie<SerialNumber>, MessageKey> keyBy =
                serial -> new MessageKey(request.get(SabpIes.MESSAGE_IDENTIFIER), request.get(serial));
        return switch (procedure) {
            case WRITE -> {
                boolean text = !request.has(SabpIes.CONTENT_NOT_VALID);
                Transmission transmission = new Transmission(
                        request.get(SabpIes.REPETITION_PERIOD),
                        request.get(SabpIes.BROADCASTS_REQUESTED),
                        true,
                        request.find(SabpIes.WARNING_TYPE)
                                .filter(type -> request.has(SabpIes.PAGING))
                                .map(WarningType::decode)
                                .orElse(null),
                        text ? request.get(SabpIes.DATA_CODING_SCHEME) : null,
                        text ? request.get(SabpIes.CONTENT) : null,
                        null);
                log(Order.Kind.WRITE, keyBy.apply(SabpIes.NEW_SERIAL), area, transmission);
                yield cell -> keeper.write(
                        cell,
                        false,
                        keyBy.apply(SabpIes.NEW_SERIAL),
                        request.find(SabpIes.OLD_SERIAL).orElse(null),
                        transmission);
            }
            case KILL -> {
                log(Order.Kind.STOP, keyBy.apply(SabpIes.OLD_SERIAL), area, null);
                yield cell -> keeper.look(cell, false, keyBy.apply(SabpIes.OLD_SERIAL), true);
            }
            case STATUS -> cell -> keeper.look(cell, false, keyBy.apply(SabpIes.OLD_SERIAL), false);
            case RESET -> {
                log(Order.Kind.STOP_ALL, null, area, null);
                yield keeper::reset;
            }
            default -> keeper::load;
        };
    }

    private static Pdu answer(SabpMessages.Procedure procedure, Pdu request, CellResults results) {
        MessageType.Builder answer = results.failed().isEmpty()
                ? procedure.complete().builder()
                : procedure
                        .failure()
                        .builder()
                        .set(
                                SabpIes.FAILURES,
                                results.failed().entrySet().stream()
                                        .map(it -> new SabpIes.Failed(it.getKey(), it.getValue()))
                                        .toList());
        Set<Map.Entry<CellId, Integer>> done = results.done().entrySet();
        Ie<SerialNumber> serial = procedure.kind() == Call.Procedure.WRITE ? SabpIes.NEW_SERIAL : SabpIes.OLD_SERIAL;
        return (switch (procedure.kind()) {
                    case RESET ->
                        answer.set(SabpIes.AREAS, List.copyOf(results.done().keySet()));
                    case LOAD ->
                        answer.set(
                                SabpIes.LOADING,
                                done.stream()
                                        .map(it -> new SabpIes.Loading(
                                                it.getKey(), BANDWIDTH * (100 - it.getValue()) / 100))
                                        .toList());
                    default ->
                        answer.set(SabpIes.MESSAGE_IDENTIFIER, request.get(SabpIes.MESSAGE_IDENTIFIER))
                                .set(serial, request.get(serial))
                                .set(
                                        SabpIes.COMPLETED,
                                        done.stream()
                                                .map(it -> new SabpIes.Counted(
                                                        it.getKey(), it.getValue(), Optional.empty()))
                                                .toList());
                })
                .build();
    }
}
