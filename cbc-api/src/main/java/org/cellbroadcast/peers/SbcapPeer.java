package org.cellbroadcast.peers;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/** An MME, or a PWS-IWF. */
record SbcapPeer(
        String protocol,
        String transport,
        String host,
        int port,
        String pool,
        String poolMode,
        List<String> alternateHosts,
        List<String> localAddresses,
        double responseTimeoutSeconds,
        boolean indications,
        int maxPduBytes,
        boolean iwf,
        boolean ngEnbs)
        implements PeerSettings {
    /** One PDU must fit the socket's send buffer, and Linux's default takes little more. */
    private static final int MAX_SCTP_PDU_BYTES = 200_000;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Sctp(@Nullable Double heartbeatSeconds) {}

    static SbcapPeer of(PeerFields fields) {
        PeerRequest request = fields.request();
        Transport transport = fields.word("transport", request.transport(), Transport.SCTP);
        boolean iwf = Boolean.TRUE.equals(request.iwf());
        boolean ngEnbs = Boolean.TRUE.equals(request.ngEnbs());
        if (ngEnbs && !iwf) {
            fields.findings().problem("ngEnbs", "needs \"iwf\": true, since an MME has none");
        }
        return new SbcapPeer(
                "sbcap",
                Words.of(transport),
                fields.host(),
                fields.port(Sbcap.PORT),
                fields.pool(),
                fields.poolMode(),
                fields.hosts("alternateHosts", request.alternateHosts()),
                fields.hosts("localAddresses", request.localAddresses()),
                fields.responseTimeoutSeconds(),
                fields.indications(),
                fields.maxPduBytes(transport == Transport.SCTP ? MAX_SCTP_PDU_BYTES : Transport.MAX_RECEIVED_BYTES),
                iwf,
                ngEnbs);
    }

    @Override
    public Technology technology() {
        return iwf ? Technology.NR : Technology.LTE;
    }

    @Override
    public Function<Consumer<LinkEvent>, Link> opener(Connector connector) {
        List<String> hosts =
                Stream.concat(Stream.of(host), alternateHosts.stream()).toList();
        SbcapLink.Settings settings = new SbcapLink.Settings(
                new Endpoint(Words.parse(Transport.class, transport), hosts, port, localAddresses),
                PeerSettings.duration(responseTimeoutSeconds),
                indications,
                maxPduBytes,
                ngEnbs ? SbcapLink.Node.IWF_WITH_NG_ENBS : iwf ? SbcapLink.Node.IWF : SbcapLink.Node.MME);
        return listener -> SbcapLink.open(settings, connector.loops, listener);
    }
}
