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

/** What differs between CBSP and SABP. */
public interface Dialect {
    /** What a PDU from the node comes to. */
    sealed interface Heard {
        /**
         * The answer to a call.
         *
         * @param key absent where the procedure has none
         * @param reply reads it in the light of the call's area, since cells may be named in short
         */
        record Answer(Call.Procedure procedure, @Nullable MessageKey key, Function<TargetSet, Reply> reply)
                implements Heard {}

        record Restart(TargetSet area) implements Heard {}

        record Failure(TargetSet area) implements Heard {}

        /** Something to report. An Error Indication that names a message also refuses the call about it. */
        record Trouble(@Nullable MessageKey key, String cause, String detail, Reply.@Nullable Failure refusal)
                implements Heard {}

        /** A PDU to send back. */
        record Retort(Octets pdu) implements Heard {}
    }

    UnaryOperator<ChannelHandler> framing();

    /** Whether location areas and the whole node can be named. */
    boolean hasBlankets();

    /** Whether the ETWS primary notification is a message apart from the text. */
    boolean hasEmergencyForm();

    /** Where this is false, the message that is in the way is killed and the new one written after it. */
    default boolean canReplace() {
        return true;
    }

    /** The area is cells, location areas or the whole node, and not a mixture. */
    Octets encode(Call call);

    /**
     * Never throws.
     *
     * @param known the cells and location areas that the node has been asked for
     */
    List<Heard> read(Octets pdu, TargetSet known);

    /** What to send in each period, if the protocol has a keep-alive. */
    Optional<Octets> keepAlive(Duration period);
}
