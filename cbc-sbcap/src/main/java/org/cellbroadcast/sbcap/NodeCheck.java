package org.cellbroadcast.sbcap;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellbroadcast.aper.MessageType;
import org.cellbroadcast.aper.Pdu;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Request;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a peer is the kind of node that its settings say, and holds requests back meanwhile. An MME ignores
 * the area IEs of a PWS-IWF, and the reverse, and a request without an area goes to every cell (TS 29.168 4.3.3.2).
 *
 * <p>The check is a Stop Warning Request, which starts nothing, for a Message Identifier that no network may send
 * (TS 23.041 9.4.1.2.2), in a tracking area that none may have (TS 23.003 19.4.2.3 and 28.6). The right kind of node
 * passes it to no radio node and answers "tracking area not valid" (TS 29.168 4.3.4.3.6). A node that accepts it may
 * merely not look at tracking areas, so it is taken for the wrong kind only on proof: it refuses the same stop once the
 * other kind's list is added, or it reports the other kind's radio nodes.
 */
final class NodeCheck {
    static final String WRONG_KIND = "wrong-kind-of-node";

    private static final Plmn TEST_NETWORK = new Plmn("001", "01");
    private static final List<TrackingArea> NO_LTE_AREA =
            List.of(TrackingArea.of(Technology.LTE, TEST_NETWORK, 0xFFFE));
    static final List<TrackingArea> NO_5GS_AREA = List.of(TrackingArea.of(Technology.NR, TEST_NETWORK, 0xFFFFFE));

    /** A peer that has answered a check before holds a request up for at most this fraction of the time-out. */
    private static final int RECHECK_SHARE = 4;

    /** What the check needs from its link. Every call is made on the link's event loop. */
    interface Owner {
        void send(Pdu pdu);

        /** Takes a request that the check no longer holds back. */
        void release(Request request);

        /** Ends a request that was held back and is not going to be sent. */
        void abandon(Request request);

        void foundWrongKind(String detail);
    }

    private enum Step {
        IDLE,
        OWN_LIST,
        BOTH_LISTS,
        AWAITING_REPORT
    }

    private enum Trust {
        NONE,
        /** An MME that has no eNB yet refuses the check as a PWS-IWF does, so it is repeated before each request. */
        TENTATIVE,
        FULL
    }

    private final SbcapRequestEncoder encoder;
    private final boolean iwf;
    private final boolean beforehand;
    private final Duration timeout;
    private final Owner owner;
    private final Alarm alarm;
    private final Deque<Request> held = new ArrayDeque<>();

    /** Even for a check with the peer's own list, odd with both. An MME may refuse a serial that it is busy with. */
    private int serial = ThreadLocalRandom.current().nextInt(0x8000) * 2;

    private Step step = Step.IDLE;
    private Trust trust = Trust.NONE;
    private boolean readOwnList;
    private boolean suspected;
    private boolean servesBothKinds;
    private boolean wrongKind;
    private boolean unproven;
    private volatile @Nullable String notice;

    /** @param beforehand whether each association begins with a check. Otherwise only a suspicious report starts one */
    NodeCheck(SbcapRequestEncoder encoder, boolean beforehand, Duration timeout, EventLoop loop, Owner owner) {
        this.encoder = encoder;
        this.iwf = encoder.node() != SbcapLink.Node.MME;
        this.beforehand = beforehand;
        this.timeout = timeout;
        this.owner = owner;
        alarm = new Alarm(loop);
    }

    boolean isWrongKind() {
        return wrongKind;
    }

    /**
     * Makes a request harmless if it goes to a peer that is used as a PWS-IWF and may yet be an MME. Its eNBs then find
     * none of their cells in the LTE Warning Area List, which a PWS-IWF ignores as its criticality says.
     */
    MessageType.Builder guard(MessageType.Builder request) {
        return unproven && !wrongKind ? request.set(Ies.WARNING_AREA, List.copyOf(NO_LTE_AREA)) : request;
    }

    /** This may be called on any thread. */
    Optional<String> notice() {
        return Optional.ofNullable(notice);
    }

    void connected() {
        trust = beforehand ? Trust.NONE : Trust.FULL;
        servesBothKinds = false;
        if (beforehand || wrongKind) {
            start();
        }
    }

    void disconnected() {
        end(owner::abandon);
    }

    void submit(Request request) {
        if (step == Step.IDLE && trust != Trust.FULL && !wrongKind) {
            start();
        }
        if (step == Step.IDLE) {
            owner.release(request);
        } else {
            held.add(request);
        }
    }

    /** A peer that takes a real request right after it has refused the check has radio nodes, and reads the list. */
    void requestAccepted() {
        if (readOwnList) {
            trust = Trust.FULL;
        }
    }

    /**
     * The peer has reported the other kind's cells for a message of ours. A node that is both kinds does so too, since it
     * reports to every association (TS 23.041 9.2.20), so one more check decides.
     */
    void suspect() {
        if (!wrongKind && !suspected && !servesBothKinds) {
            suspected = true;
            start();
        }
    }

    /** Returns whether an indication has one of the area IEs that only the other kind of node sends. */
    boolean isOfOtherKind(Pdu indication) {
        return hasAreas(indication, !iwf);
    }

    /** Consumes a PDU if it is about a check, and returns whether it was. */
    boolean take(Pdu pdu) {
        if (pdu.is(Sbcap.ERROR_INDICATION) && (step == Step.OWN_LIST || step == Step.BOTH_LISTS)) {
            undecided();
        }
        MessageKey key = Sbcap.keyOf(pdu).orElse(null);
        if (key == null || !key.identifier().equals(Sbcap.CHECK_IDENTIFIER)) {
            return false;
        }
        if (pdu.is(Sbcap.STOP_RESPONSE)) {
            answered(key.serial().value() % 2 == 1, SbcapResponse.of(pdu));
        } else if (pdu.is(Sbcap.STOP_INDICATION) && key.serial().value() == serial) {
            if (isOfOtherKind(pdu)) {
                wrongKind("it reported " + (iwf ? "eNBs" : "NG-RAN nodes") + " for the check");
            } else if (hasAreas(pdu, iwf) && !wrongKind) {
                pass(Trust.FULL, null);
            }
        }
        return pdu.is(Sbcap.STOP_RESPONSE) || pdu.is(Sbcap.STOP_INDICATION);
    }

    private void start() {
        serial = (serial + 2) & 0xFFFF;
        step = Step.OWN_LIST;
        readOwnList = false;
        alarm.set(trust == Trust.TENTATIVE && !suspected ? timeout.dividedBy(RECHECK_SHARE) : timeout, this::timedOut);
        owner.send(stop(false));
    }

    private Pdu stop(boolean bothLists) {
        return encoder.about(
                        new MessageKey(Sbcap.CHECK_IDENTIFIER, new SerialNumber(serial + (bothLists ? 1 : 0))),
                        Sbcap.STOP_REQUEST)
                .set(Ies.TAIS, !iwf || bothLists ? NO_LTE_AREA : null)
                .set(Ies.TAIS_5GS, iwf || bothLists ? NO_5GS_AREA : null)
                .set(Ies.RAT_SELECTOR, iwf || bothLists)
                .set(Ies.SEND_STOP_INDICATION, encoder.indications() && !bothLists)
                .build();
    }

    /** A late answer counts too, or a slow peer would never pass. */
    private void answered(boolean bothLists, SbcapResponse response) {
        boolean noSuchArea = response.cause().equals(Cause.TRACKING_AREA_NOT_VALID)
                || !response.unknownAreas().isEmpty();
        if (bothLists && noSuchArea) {
            wrongKind("it reads the List of "
                    + (iwf ? "TAIs and not that of 5GS TAIs" : "5GS TAIs and not that of TAIs"));
        } else if (bothLists && step == Step.BOTH_LISTS) {
            if (iwf && encoder.indications()) {
                step = Step.AWAITING_REPORT;
            } else {
                undecided();
            }
        } else if (!bothLists && noSuchArea) {
            readOwnList = true;
            servesBothKinds |= suspected;
            wrongKind = false;
            pass(iwf && beforehand && !suspected ? Trust.TENTATIVE : Trust.FULL, null);
        } else if (!bothLists && response.accepts() && !suspected) {
            step = Step.BOTH_LISTS;
            alarm.set(timeout, this::timedOut);
            owner.send(stop(true));
        } else if (!bothLists) {
            undecided();
        }
    }

    /** An MME must reject a List of TAIs that it cannot read, while one that lacks the 5GS IEs must ignore them. */
    private void timedOut() {
        if (iwf && step == Step.OWN_LIST && trust == Trust.NONE && !suspected && !wrongKind) {
            notice =
                    "unchecked-node: it has not answered the check that it is a PWS-IWF, and gets no request until it does";
            end(owner::abandon);
        } else if (step == Step.OWN_LIST && trust == Trust.TENTATIVE && !suspected) {
            end(owner::release);
        } else {
            undecided();
        }
    }

    private void undecided() {
        if (suspected) {
            wrongKind("it put a warning on air in " + (iwf ? "LTE" : "5GS") + " cells that were not asked for");
        } else if (wrongKind) {
            end(owner::release);
        } else if (iwf) {
            pass(
                    step == Step.OWN_LIST ? Trust.TENTATIVE : Trust.FULL,
                    "unchecked-node: its answers do not show that it is a PWS-IWF; if it is an MME, its warnings reach"
                            + " no cell");
        } else {
            pass(Trust.FULL, null);
        }
    }

    /** Notes a report that shows the peer to be what its settings say. */
    void reported(Pdu indication) {
        if (!wrongKind && hasAreas(indication, iwf)) {
            trust = Trust.FULL;
            unproven = false;
            notice = null;
        }
    }

    private void pass(Trust earned, @Nullable String doubt) {
        trust = earned;
        unproven = doubt != null;
        notice = doubt;
        end(owner::release);
    }

    private void wrongKind(String proof) {
        if (!wrongKind) {
            String detail = (iwf ? "it is an MME and no PWS-IWF: " : "it is a PWS-IWF and no MME: ") + proof
                    + ". It would ignore the area of a warning, so it gets none; set \"iwf\": " + !iwf;
            wrongKind = true;
            notice = WRONG_KIND + ": " + detail;
            owner.foundWrongKind(detail);
        }
        end(owner::release);
    }

    private void end(Consumer<Request> next) {
        step = Step.IDLE;
        suspected = false;
        alarm.cancel();
        while (!held.isEmpty()) {
            next.accept(held.remove());
        }
    }

    private static boolean hasAreas(Pdu indication, boolean fiveGs) {
        return (fiveGs
                        ? Stream.of(Ies.SCHEDULED_AREA_5GS, Ies.CANCELLED_AREA_5GS, Ies.EMPTY_AREA_5GS)
                        : Stream.of(Ies.SCHEDULED_AREA, Ies.CANCELLED_AREA, Ies.EMPTY_AREA))
                .anyMatch(indication::has);
    }
}
