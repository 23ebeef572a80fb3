package org.cellbroadcast.sim;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.netty.channel.Channel;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.cellbroadcast.aper.Diagnostics;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Cell;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.sbcap.Cause;
import org.cellbroadcast.sbcap.Ies;
import org.cellbroadcast.sbcap.PlmnOrder;
import org.cellbroadcast.sbcap.Reception;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sim.radio.Order;
import org.cellbroadcast.sim.radio.RadioNetwork;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * An MME, or a PWS-IWF with its AMF. It keeps no warning state: it answers, passes requests on to its pool's radio
 * nodes and relays their reports. The stops with which a CBC checks what kind of node it is are carried out like any
 * other, but stand apart from warnings: no fault applies to them, and only {@link #checks()} lists them.
 */
@SuppressWarnings("FutureReturnValueIgnored") // What cannot be sent is lost, as it would be in a real one.
public final class Mme extends CoreNode {
    private final Transport transport;
    private final boolean iwf;
    private volatile Set<Personality> personalities = Set.of();
    private volatile @Nullable Vectorcore vectorcore;

    Mme(Site site, Transport transport, boolean iwf) {
        super(site);
        this.transport = transport;
        this.iwf = iwf;
        listen(transport, handler -> transport.frame(Sbcap.PAYLOAD_PROTOCOL, handler), this::receive);
    }

    /**
     * Replaces its personalities by any of {@code vectorcore}, {@code plain-mme}, {@code nas-order} and {@code
     * any-tracking-area}.
     *
     * @param clock the simulator's clock
     * @throws IllegalArgumentException for any other name
     */
    public void setPersonalities(Collection<String> names, Clock clock) {
        Set<Personality> chosen = names.stream().map(Personality::named).collect(toSet());
        onLoop(() -> {
            personalities = chosen;
            vectorcore = chosen.contains(Personality.VECTORCORE) ? new Vectorcore(clock, loop) : null;
        });
    }

    @Override
    public synchronized List<Octets> received() {
        return super.received().stream().filter(pdu -> !isCheck(pdu)).toList();
    }

    /** The latest stops with which a CBC has checked what kind of node this is, oldest first. */
    public List<Octets> checks() {
        return super.received().stream().filter(Mme::isCheck).toList();
    }

    @Override
    Simulator.PeerRequest peerRequest(String host) {
        return new Simulator.PeerRequest(
                "sbcap", transport.name().toLowerCase(Locale.ROOT), host, port(), pool(), null, iwf ? true : null);
    }

    @Override
    void report(RadioNode node, List<Cell> cells, boolean failed) {
        Pdu indication = failed ? messages().failure(node, cells) : messages().restart(node, cells);
        send(encode(vectorcore == null ? indication : Vectorcore.reordered(indication)));
    }

    /** A check is a short Stop Warning Request, whose first IE therefore has its value in octets 11 and 12. */
    private static boolean isCheck(Octets pdu) {
        return pdu.length() > 12
                && pdu.uint16At(0) == Sbcap.STOP_REQUEST.header().procedureCode()
                && pdu.uint16At(7) == Ies.MESSAGE_IDENTIFIER.id()
                && pdu.uint16At(11) == Sbcap.CHECK_IDENTIFIER.value();
    }

    private boolean isPlain() {
        return personalities.contains(Personality.PLAIN_MME) || personalities.contains(Personality.VECTORCORE);
    }

    private MmeMessages messages() {
        return new MmeMessages(iwf && !isPlain(), iwf);
    }

    private PlmnOrder plmnOrder() {
        return personalities.contains(Personality.NAS_ORDER) ? PlmnOrder.NAS : PlmnOrder.S1AP;
    }

    private Octets encode(Pdu pdu) {
        return plmnOrder().toWire(pdu).encode();
    }

    private void receive(Channel channel, Octets octets) {
        Reception reception = Reception.of(octets);
        Pdu pdu = reception.pdu();
        if (pdu != null && MmeMessages.isRequest(pdu) && Sbcap.keyOf(pdu).isPresent()) {
            Pdu request = plmnOrder().fromWire(pdu);
            Job job = refusal -> {
                List<Pdu> answers =
                        serve(request, reception.fault(), refusal, late -> channel.writeAndFlush(encode(late)));
                return () -> {
                    answers.forEach(answer -> channel.write(encode(answer)));
                    channel.flush();
                };
            };
            if (isCheck(octets)) {
                job.serve(null).run();
            } else {
                reception.usable().ifPresent(usable -> log(messages().orderOf(request)));
                enqueue(job);
            }
        } else if (pdu == null || !pdu.is(Sbcap.ERROR_INDICATION)) {
            Reception.Fault error =
                    reception.fault() != null ? reception.fault() : Reception.misdirected(requireNonNull(pdu));
            if (error.reportable()) {
                channel.writeAndFlush(error.errorIndication().encode());
            }
        }
    }

    /** Returns the response, then the indications (TS 29.168 4.3.3 and 4.3.3A). */
    private List<Pdu> serve(
            Pdu request, Reception.@Nullable Fault error, @Nullable Integer refusal, Consumer<Pdu> later) {
        Diagnostics diagnostics = error == null ? null : error.diagnostics();
        if (error != null && error.fatal()) {
            return List.of(MmeMessages.response(request, error.cause())
                    .set(Ies.DIAGNOSTICS, diagnostics)
                    .build());
        }
        if (refusal != null) {
            return List.of(MmeMessages.response(request, new Cause(refusal)).build());
        }
        MmeMessages messages = messages();
        Vectorcore habits = vectorcore;
        Order order = habits == null ? messages.orderOf(request) : Vectorcore.passedOn(messages.orderOf(request));
        if (personalities.contains(Personality.DROPS_AREA_LIST)) {
            order = order.withoutArea();
        }
        Optional<Pdu> habitualRefusal = habits == null ? Optional.empty() : habits.refusal(request, order);
        if (habitualRefusal.isPresent()) {
            return List.of(habitualRefusal.get());
        }
        List<TrackingArea> unknown =
                personalities.contains(Personality.ANY_TRACKING_AREA) ? List.of() : radio.unknownTo(pool(), order);
        Pdu noSuchArea =
                MmeMessages.response(request, Cause.TRACKING_AREA_NOT_VALID).build();
        if (!unknown.isEmpty() && unknown.size() == order.routing().size()) {
            return List.of(noSuchArea);
        }
        List<RadioNetwork.Report> reports =
                request.has(Ies.TEST_FLAG) && !isPlain() ? radio.rehearse(pool(), order) : carryOut(order);
        MessageType.Builder response =
                MmeMessages.response(request, Cause.ACCEPTED).set(Ies.DIAGNOSTICS, diagnostics);
        boolean report = indications && MmeMessages.asksForIndication(request);
        if (habits != null) {
            if (report && !reports.isEmpty()) {
                habits.gather(order, reports, later);
            }
            return List.of(reports.isEmpty() ? noSuchArea : response.build());
        }
        response.set(
                messages.iwf() ? Ies.UNKNOWN_TAIS_5GS : Ies.UNKNOWN_TAIS,
                messages.iwf() ? FiveGsTrackingAreas.onWire(unknown) : unknown);
        List<Pdu> answers = new ArrayList<>(List.of(response.build()));
        if (report) {
            answers.addAll(messages.indications(order, reports));
        }
        return answers;
    }
}
