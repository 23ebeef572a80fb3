package org.cellbroadcast.controller;

import io.netty.channel.ChannelHandler;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.Octets;
import org.jspecify.annotations.Nullable;

/** What differs between CBSP and SABP: framing, encoding, decoding and a few capabilities. */
public interface Dialect {
    /** What a PDU from the BSC or RNC means for the link. */
    sealed interface Heard {
        /**
         * The Complete or Failure message that answers a call.
         *
         * @param key the message, or null if the procedure is not about one
         * @param reply decodes the answer given the call's area, which is needed because cells may be named in a short
         *     form
         */
        record Answer(Call.Procedure procedure, @Nullable MessageKey key, Function<TargetSet, Reply> reply)
                implements Heard {}

        /**
         * A Restart message: the area can broadcast again, and its messages have to be reloaded.
         *
         * @param emergency whether it is about CBSP's emergency messages rather than texts (TS 23.041 9.3.27)
         */
        record Restart(TargetSet area, boolean emergency) implements Heard {
            public Restart(TargetSet area) {
                this(area, false);
            }
        }

        /** A Failure message: the area cannot broadcast messages of that type until a Restart for it. */
        record Failure(TargetSet area, boolean emergency) implements Heard {
            public Failure(TargetSet area) {
                this(area, false);
            }
        }

        /** A protocol error to report. An Error Indication that names a message also refuses the call about it. */
        record Trouble(@Nullable MessageKey key, String cause, String detail, Reply.@Nullable Failure refusal)
                implements Heard {}

        /** A Restart or Failure that could not be read. */
        record LostReport() implements Heard {}

        /** A PDU to send back at once, such as an Error Indication or a KEEP-ALIVE COMPLETE. */
        record Retort(Octets pdu) implements Heard {}
    }

    UnaryOperator<ChannelHandler> framing();

    /** Whether a request can name location areas or all cells of the controller. CBSP can; SABP cannot. */
    boolean hasBlankets();

    /** Whether the ETWS primary notification is a separate message from the text, as it is in CBSP. */
    boolean hasEmergencyForm();

    /** Whether a Write-Replace may name an Old Serial Number. If not, the old message is killed before the write. */
    default boolean canReplace() {
        return true;
    }

    /** Encodes a call. Its area must be cells, location areas or the whole controller, and not a mixture. */
    Octets encode(Call call);

    /**
     * Decodes a PDU. It never throws: a faulty PDU is returned as {@link Heard.Trouble}.
     *
     * @param known the cells and location areas that requests to this controller have named
     */
    List<Heard> read(Octets pdu, TargetSet known);

    /** Returns the PDU to send in each period, if the protocol has a keep-alive. */
    Optional<Octets> keepAlive(Duration period);
}
