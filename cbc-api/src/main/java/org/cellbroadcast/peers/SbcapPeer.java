package org.cellbroadcast.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.sbcap.PlmnOrder;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.sbcap.SbcapLink;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.SocketSettings;
import org.cellbroadcast.transport.Transport;
import org.jspecify.annotations.Nullable;

/** An MME, or a PWS-IWF. */
@JsonInclude(JsonInclude.Include.NON_NULL)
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
        boolean ngEnbs,
        @Nullable Integer localPort,
        @Nullable Sctp sctp,
        @Nullable Double dropAfterSilentSeconds,
        @Nullable String plmnOrder,
        @Nullable String omcId,
        @Nullable Boolean checkKind,
        @JsonUnwrapped RadioSettings radio)
        implements PeerSettings {
    /** One PDU must fit the socket's send buffer, and Linux's default takes little more. */
    private static final int MAX_SCTP_PDU_BYTES = 200_000;

    private static final Pattern OMC_ID = Pattern.compile("0x(\\p{XDigit}{2}){1,20}|(?!0x)[ -~]{1,20}");

    /** The protocol's own timers are not among these, because the JDK cannot set them. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Sctp(
            @Nullable Double connectTimeoutSeconds,
            @Nullable Integer streams) {}

    static SbcapPeer of(PeerFields fields) {
        PeerRequest request = fields.request();
        Transport transport = fields.word("transport", request.transport(), Transport.SCTP);
        boolean iwf = Boolean.TRUE.equals(request.iwf());
        boolean ngEnbs = Boolean.TRUE.equals(request.ngEnbs());
        if (ngEnbs && !iwf) {
            fields.findings().problem("ngEnbs", "needs \"iwf\": true, since an MME has none");
        }
        checkSocket(fields, transport);
        double timeout = fields.responseTimeoutSeconds();
        if (request.dropAfterSilentSeconds() != null) {
            fields.within("dropAfterSilentSeconds", request.dropAfterSilentSeconds(), timeout, 3600.0);
        }
        if (request.omcId() != null && !OMC_ID.matcher(request.omcId()).matches()) {
            fields.findings().problem("omcId", "must be 1 to 20 ASCII characters, or 0x and 1 to 20 octets in hex");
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
                timeout,
                fields.indications(),
                fields.maxPduBytes(transport == Transport.SCTP ? MAX_SCTP_PDU_BYTES : Transport.MAX_RECEIVED_BYTES),
                iwf,
                ngEnbs,
                request.localPort(),
                request.sctp(),
                request.dropAfterSilentSeconds(),
                request.plmnOrder() == null
                        ? null
                        : Words.of(fields.word("plmnOrder", request.plmnOrder(), PlmnOrder.S1AP)),
                request.omcId(),
                request.checkKind(),
                RadioSettings.of(fields));
    }

    private static void checkSocket(PeerFields fields, Transport transport) {
        Integer localPort = fields.request().localPort();
        if (localPort != null) {
            fields.within("localPort", localPort, 1, 0xFFFF);
        }
        Sctp sctp = fields.request().sctp();
        if (sctp != null && transport != Transport.SCTP) {
            fields.findings().problem("sctp", "does not apply to TCP");
        }
        if (sctp != null && sctp.connectTimeoutSeconds() != null) {
            fields.within("sctp.connectTimeoutSeconds", sctp.connectTimeoutSeconds(), 0.1, 600.0);
        }
        if (sctp != null && sctp.streams() != null) {
            fields.within("sctp.streams", sctp.streams(), 1, 0xFFFF);
        }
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
                new Endpoint(Words.parse(Transport.class, transport), hosts, port, localAddresses, socketSettings()),
                PeerSettings.duration(responseTimeoutSeconds),
                indications,
                maxPduBytes,
                ngEnbs ? SbcapLink.Node.IWF_WITH_NG_ENBS : iwf ? SbcapLink.Node.IWF : SbcapLink.Node.MME,
                options());
        return listener -> SbcapLink.open(settings, connector.loops, listener);
    }

    private SocketSettings socketSettings() {
        SocketSettings standard = SocketSettings.DEFAULT;
        Sctp given = requireNonNullElse(sctp, new Sctp(null, null));
        return new SocketSettings(
                requireNonNullElse(localPort, standard.localPort()),
                given.connectTimeoutSeconds() == null
                        ? standard.connectTimeout()
                        : PeerSettings.duration(given.connectTimeoutSeconds()),
                requireNonNullElse(given.streams(), standard.streams()));
    }

    private SbcapLink.Options options() {
        return new SbcapLink.Options(
                dropAfterSilentSeconds == null ? null : PeerSettings.duration(dropAfterSilentSeconds),
                plmnOrder == null ? PlmnOrder.S1AP : Words.parse(PlmnOrder.class, plmnOrder),
                omcId == null ? null : omcOctets(omcId),
                checkKind);
    }

    private static Octets omcOctets(String id) {
        return id.startsWith("0x") ? Octets.fromHex(id.substring(2)) : Octets.of(id.getBytes(UTF_8));
    }
}
