package org.cellbroadcast.n50;

import java.net.URI;
import java.util.UUID;
import org.cellbroadcast.http2.HttpMessage;
import org.cellbroadcast.http2.Tls;

/** How the CBC presents itself to the network functions that it calls. */
record ServiceConsumer(UUID nfId, Tls tls, int messagePriority) {
    /** Starts a request with the headers of TS 29.500 5.2.2.2 and 6.8.2. An SCP reads our type from the user agent. */
    HttpMessage request(String method, URI target) {
        return HttpMessage.request(method, target)
                .with("user-agent", Nnrf.CBCF + "-" + nfId)
                .with("3gpp-sbi-message-priority", Integer.toString(messagePriority))
                .with("accept", Namf.JSON + ", " + Namf.PROBLEM);
    }
}
