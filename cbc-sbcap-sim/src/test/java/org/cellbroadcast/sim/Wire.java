package org.cellbroadcast.sim;

import org.cellbroadcast.area.Technology;
import org.cellbroadcast.sbcap.Cause;

/** A protocol that the scenarios run over. */
enum Wire {
    SBCAP(Layout.Radio.LTE, Technology.LTE),
    IWF(Layout.Radio.NR, Technology.NR),
    N50(Layout.Radio.NR, Technology.NR);

    final Layout.Radio radio;
    final Technology technology;

    Wire(Layout.Radio radio, Technology technology) {
        this.radio = radio;
        this.technology = technology;
    }

    int code(Why why) {
        return switch (why) {
            case INVALID -> 2;
            case UNKNOWN_AREA -> 4;
            case OVERLOAD -> 7;
            case NOT_OPERATIONAL -> 10;
        };
    }

    String cause(Why why) {
        return new Cause(code(why)).toString();
    }
}
