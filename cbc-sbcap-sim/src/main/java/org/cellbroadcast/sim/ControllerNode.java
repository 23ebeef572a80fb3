package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.channel.Channel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.area.Target;
import org.cellbroadcast.area.WholeNetwork;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sim.radio.Keeper;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.Transmission;
import org.jspecify.annotations.Nullable;

/** What a simulated BSC and RNC have in common: they carry out a request in each cell at once, and answer per cell. */
@SuppressWarnings("FutureReturnValueIgnored") // What cannot be sent is lost, as it would be in a real one.
abstract class ControllerNode extends CoreNode {
    /** The result of a request in each cell: the number of broadcasts if it succeeded, and otherwise a cause. */
    record CellResults(Map<CellId, Integer> done, Map<CellId, Integer> failed) {}

    final Keeper keeper;
    private final String protocol;

    ControllerNode(Site site, String protocol) {
        super(site);
        this.protocol = protocol;
        keeper = new Keeper(radio, site.pool());
    }

    /** Returns the CBSP or SABP cause value for a verdict. */
    abstract int causeOf(Keeper.Verdict verdict);

    @Override
    final Simulator.PeerRequest peerRequest(String host) {
        return new Simulator.PeerRequest(protocol, null, host, port(), pool());
    }

    /** Does the action in each cell of the area when the request's turn has come, unless a fault says otherwise. */
    final void serve(
            Channel channel,
            List<Target> area,
            Function<CellId, Keeper.Answer> action,
            Function<CellResults, Octets> answer) {
        enqueue(refusal -> {
            CellResults results = new CellResults(new LinkedHashMap<>(), new LinkedHashMap<>());
            for (CellId cell : keeper.cellsIn(area)) {
                Keeper.Answer result = refusal == null ? action.apply(cell) : null;
                if (result != null && result.verdict() == Keeper.Verdict.DONE) {
                    results.done().put(cell, result.broadcasts());
                } else {
                    results.failed().put(cell, result == null ? requireNonNull(refusal) : causeOf(result.verdict()));
                }
            }
            return () -> channel.writeAndFlush(answer.apply(results));
        });
    }

    final void log(Order.Kind kind, @Nullable MessageKey key, List<Target> area, @Nullable Transmission transmission) {
        log(new Order(
                kind,
                requireNonNullElse(key, MessageKey.of(0, 0)),
                List.of(),
                area.contains(new WholeNetwork()) ? List.of() : area,
                null,
                transmission));
    }
}
