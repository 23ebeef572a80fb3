package org.cellbroadcast.soak;

import java.util.List;
import java.util.Random;
import org.cellbroadcast.area.CellId;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sim.Amf;
import org.cellbroadcast.sim.CoreNode;
import org.cellbroadcast.sim.Fault;
import org.cellbroadcast.sim.Simulator;

/** Gives the simulated network one fault after another. */
final class NetworkFaults {
    private final Simulator network;
    private final Random random = new Random(29_168);
    private Runnable repair = () -> {};

    NetworkFaults(Simulator network) {
        this.network = network;
    }

    synchronized void next() {
        mend();
        CoreNode node = network.nodes().get(random.nextInt(network.nodes().size()));
        List<CellId> cell = List.of(network.radio()
                .layout()
                .get(random.nextInt(network.radio().layout().size()))
                .id());
        repair = () -> {
            node.inject(Fault.NONE);
            node.setReachable(true);
        };
        switch (random.nextInt(8)) {
            case 0 -> node.dropLinks();
            case 1 -> node.setReachable(false);
            case 2 -> node.inject(Fault.refusing(7));
            case 3 -> node.inject(Fault.SILENT);
            case 4 -> node.inject(Fault.ANSWERS_LOST);
            case 5 -> node.send(Octets.fromHex("00000004deadbeef"));
            case 6 ->
                network.nodes().stream()
                        .filter(Amf.class::isInstance)
                        .forEach(amf -> ((Amf) amf).forgetSubscriptions());
            default -> {
                network.fail(cell);
                repair = () -> network.restart(cell);
            }
        }
    }

    synchronized void mend() {
        repair.run();
        repair = () -> {};
    }
}
