package org.cellbroadcast.warning;

import static java.util.Objects.requireNonNull;

import org.cellbroadcast.area.Fence;
import org.cellbroadcast.cbs.Content;
import org.cellbroadcast.cbs.EncodedText;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.cbs.Payload;
import org.cellbroadcast.cbs.WarningAreaCoordinates;

/**
 * Tells whether a message already gives handsets what a proposal would. It goes by what was asked for and not by the
 * octets, so that a better way to code a language or to round a shape alerts nobody again.
 */
final class Sameness {
    private Sameness() {}

    static boolean isHeardAs(Message old, Proposal proposal) {
        Payload running = old.broadcast().payload();
        Payload asked = proposal.payload();
        return running.isHeardAs(new Payload(
                hasTextOf(old, proposal) ? running.content() : asked.content(),
                hasShapesOf(running, proposal) ? running.coordinates() : asked.coordinates(),
                asked.primary(),
                asked.handling()));
    }

    private static boolean hasTextOf(Message old, Proposal proposal) {
        EncodedText text = proposal.text();
        Content running = old.broadcast().payload().content();
        return text != null
                && running != null
                && text.text().equals(old.text())
                && Policy.baseLanguage(requireNonNull(proposal.language()))
                        .equals(Policy.baseLanguage(requireNonNull(old.language())))
                && text.content()
                        .coding()
                        .messageClass()
                        .equals(running.coding().messageClass());
    }

    /** No handset gets the shapes of an ETWS message, so there they make no difference. */
    private static boolean hasShapesOf(Payload running, Proposal proposal) {
        if (proposal.identifier().isEtws()) {
            return true;
        }
        Fence fence = proposal.fence();
        Octets asked = proposal.payload().coordinates();
        return fence != null
                && asked != null
                && new WarningAreaCoordinates(
                                fence.unrounded(),
                                WarningAreaCoordinates.decode(asked).maxWaitSeconds())
                        .encode()
                        .equals(running.coordinates());
    }
}
