package org.cellbroadcast.sim;

import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbsp.CbspCause;
import org.cellbroadcast.sabp.Sabp;
import org.cellbroadcast.sbcap.Cause;

/** A protocol that the scenarios run over. */
enum Wire {
    SBCAP(Layout.Radio.LTE, Technology.LTE),
    IWF(Layout.Radio.NR, Technology.NR),
    N50(Layout.Radio.NR, Technology.NR),
    CBSP(Layout.Radio.GSM, Technology.GSM),
    SABP(Layout.Radio.UMTS, Technology.UMTS);

    static final String ONLY_CELLS = "SABP names service areas one by one, and has nothing for a larger area";
    static final String OWN_CELLS = "a BSC or RNC answers for its cells itself";

    final Layout.Radio radio;
    final Technology technology;

    Wire(Layout.Radio radio, Technology technology) {
        this.radio = radio;
        this.technology = technology;
    }

    boolean isController() {
        return technology.keepsMessages();
    }

    int code(Why why) {
        int sbcap = switch (why) {
            case INVALID -> 2;
            case UNKNOWN_AREA -> 4;
            case OVERLOAD -> 7;
            case NOT_OPERATIONAL -> 10;
        };
        return !isController() || (this == CBSP && why == Why.NOT_OPERATIONAL) ? sbcap : sbcap - 1;
    }

    String cause(Why why) {
        return this == CBSP
                ? CbspCause.failure(code(why)).cause()
                : this == SABP ? Sabp.failure(code(why)).cause() : new Cause(code(why)).toString();
    }
}
