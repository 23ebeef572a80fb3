package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.Reception;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * An MME, or a PWS-IWF with its AMF. It keeps no warning state: it answers, passes requests on to its pool's radio
 * nodes and relays their reports.
 */
@SuppressWarnings("FutureReturnValueIgnored") // What cannot be sent is lost, as it would be in a real one.
public final class Mme extends CoreNode {
    private final Transport transport;
    private final MmeMessages messages;

    Mme(Site site, Transport transport, boolean iwf) {
        super(site);
        this.transport = transport;
        messages = new MmeMessages(iwf);
        listen(transport, handler -> transport.frame(Sbcap.PAYLOAD_PROTOCOL, handler), this::receive);
    }

    @Override
    Simulator.PeerRequest peerRequest(String host) {
        return new Simulator.PeerRequest(
                "sbcap",
                transport.name().toLowerCase(Locale.ROOT),
                host,
                port(),
                pool(),
                null,
                messages.iwf() ? true : null);
    }

    @Override
    void report(RadioNode node, List<Cell> cells, boolean failed) {
        send((failed ? messages.failure(node, cells) : messages.restart(node, cells)).encode());
    }

    private void receive(Channel channel, Octets octets) {
        Reception reception = Reception.of(octets);
        Pdu pdu = reception.pdu();
        if (pdu != null && MmeMessages.isRequest(pdu) && Sbcap.keyOf(pdu).isPresent()) {
            reception.usable().map(messages::orderOf).ifPresent(this::log);
            enqueue(refusal -> {
                List<Pdu> answers = serve(reception, refusal);
                return () -> {
                    answers.forEach(answer -> channel.write(answer.encode()));
                    channel.flush();
                };
            });
        } else if (pdu == null || !pdu.is(Sbcap.ERROR_INDICATION)) {
            Reception.Fault error =
                    reception.fault() != null ? reception.fault() : Reception.misdirected(requireNonNull(pdu));
            if (error.reportable()) {
                channel.writeAndFlush(error.errorIndication().encode());
            }
        }
    }

    /** Returns the response, then the indications (TS 29.168 4.3.3 and 4.3.3A). */
    private List<Pdu> serve(Reception reception, @Nullable Integer refusal) {
        Pdu request = requireNonNull(reception.pdu());
        Reception.Fault error = reception.fault();
        Diagnostics diagnostics = error == null ? null : error.diagnostics();
        if (error != null && error.fatal()) {
            return List.of(MmeMessages.response(request, error.cause())
                    .set(Ies.DIAGNOSTICS, diagnostics)
                    .build());
        }
        if (refusal != null) {
            return List.of(MmeMessages.response(request, new Cause(refusal)).build());
        }
        Order order = messages.orderOf(request);
        List<TrackingArea> unknown = radio.unknownTo(pool(), order);
        if (!unknown.isEmpty() && unknown.size() == order.routing().size()) {
            return List.of(
                    MmeMessages.response(request, Cause.TRACKING_AREA_NOT_VALID).build());
        }
        List<Pdu> answers = new ArrayList<>();
        answers.add(MmeMessages.response(request, Cause.ACCEPTED)
                .set(Ies.DIAGNOSTICS, diagnostics)
                .set(
                        messages.iwf() ? Ies.UNKNOWN_TAIS_5GS : Ies.UNKNOWN_TAIS,
                        messages.iwf() ? FiveGsTrackingAreas.onWire(unknown) : unknown)
                .build());
        List<RadioNetwork.Report> reports =
                request.has(Ies.TEST_FLAG) ? radio.rehearse(pool(), order) : carryOut(order);
        if (indications && (request.has(Ies.SEND_WRITE_INDICATION) || request.has(Ies.SEND_STOP_INDICATION))) {
            answers.addAll(messages.indications(order, reports));
        }
        return answers;
    }
}
