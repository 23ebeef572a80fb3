package org.cellbroadcast.controller;

import org.cellbroadcast.area.TargetSet;
import org.cellbroadcast.cbs.MessageKey;
import org.cellbroadcast.cbs.SerialNumber;
import org.cellbroadcast.delivery.Request;
import org.jspecify.annotations.Nullable;

/**
 * One CBSP or SABP procedure that the CBC starts, such as Write-Replace, Kill or Reset.
 *
 * @param key the message, for the procedures that are about one
 * @param emergency whether it is about the ETWS primary notification, which CBSP sends as a separate emergency message
 * @param replaces the Old Serial Number of a Write-Replace
 */
public record Call(
        Procedure procedure,
        TargetSet area,
        @Nullable MessageKey key,
        boolean extendedChannel,
        boolean emergency,
        Request.@Nullable Write write,
        @Nullable SerialNumber replaces,
        @Nullable Drx drx) {
    public enum Procedure {
        WRITE,
        KILL,
        RESET,
        STATUS,
        LOAD,
        DRX
    }

    /** The parameters of Set-DRX, by which a BSC schedules its messages for handsets that sleep (TS 23.041 9.2.13). */
    public record Drx(
            @Nullable Integer schedulePeriod, @Nullable Integer reservedSlots) {}

    public static Call status(MessageKey key, TargetSet area, boolean extendedChannel) {
        return new Call(Procedure.STATUS, area, key, extendedChannel, false, null, null, null);
    }

    public static Call load(TargetSet area, boolean extendedChannel) {
        return new Call(Procedure.LOAD, area, null, extendedChannel, false, null, null, null);
    }

    public static Call drx(Drx drx, TargetSet area, boolean extendedChannel) {
        return new Call(Procedure.DRX, area, null, extendedChannel, false, null, null, drx);
    }

    static Call reset(TargetSet area) {
        return new Call(Procedure.RESET, area, null, false, false, null, null, null);
    }

    static Call kill(MessageKey key, TargetSet area, boolean extendedChannel, boolean emergency) {
        return new Call(Procedure.KILL, area, key, extendedChannel, emergency, null, null, null);
    }

    static Call write(Request.Write write, TargetSet area, boolean emergency, @Nullable SerialNumber replaces) {
        return new Call(
                Procedure.WRITE,
                area,
                write.key(),
                write.payload().handling().extendedChannel(),
                emergency,
                write,
                replaces,
                null);
    }

    Call in(TargetSet part) {
        return new Call(procedure, part, key, extendedChannel, emergency, write, replaces, drx);
    }

    /** Whether the two calls ask for the same, so that an answer to either would do for both. */
    boolean isCopyOf(Call other) {
        return equals(new Call(
                other.procedure,
                other.area,
                other.key,
                other.extendedChannel,
                other.emergency,
                write,
                other.replaces,
                other.drx));
    }
}
