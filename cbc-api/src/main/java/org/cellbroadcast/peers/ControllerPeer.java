package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.cbsp.Cbsp;
import org.cellbroadcast.cbsp.CellRef;
import org.cellbroadcast.cbsp.RepetitionCoding;
import org.cellbroadcast.controller.ControllerLink;
import org.cellbroadcast.controller.Dialect;
import org.cellbroadcast.delivery.Link;
import org.cellbroadcast.delivery.LinkEvent;
import org.cellbroadcast.sabp.Sabp;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.transport.Endpoint;
import org.cellbroadcast.transport.Transport;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;

/** A BSC or an RNC. The fields that only one of them has are absent for the other. */
record ControllerPeer(
        String protocol,
        String host,
        int port,
        String pool,
        String poolMode,
        List<String> alternateHosts,
        List<String> localAddresses,
        double responseTimeoutSeconds,
        int maxPduBytes,
        boolean listen,
        @Nullable Double keepAliveSeconds,
        @Nullable String repetitionCoding,
        @Nullable String cellListKind,
        @Nullable String plmn,
        @Nullable Integer reportPort)
        implements PeerSettings {
    private static final int MIN_PDU_BYTES = 1500;

    private enum CellListKind {
        CGI,
        LAC_CI,
        CI
    }

    static ControllerPeer of(PeerFields fields, boolean bsc) {
        PeerRequest request = fields.request();
        Findings findings = fields.findings();
        boolean listen = Boolean.TRUE.equals(request.listen());
        String host = fields.host();
        List<String> local = fields.hosts("localAddresses", request.localAddresses());
        Integer reportPort = bsc || request.reportPort() == null
                ? null
                : fields.within("reportPort", request.reportPort(), 1, 0xFFFF);
        if ((listen || reportPort != null) && local.isEmpty() && !host.matches("localhost|127\\..*")) {
            findings.problem("localAddresses", "missing; without the address to listen on, only loopback would be");
        }
        if (listen && reportPort != null) {
            findings.problem("reportPort", "is for a peer that we connect to; leave it out, or listen");
        }
        String plmn = request.plmn();
        return new ControllerPeer(
                bsc ? "cbsp" : "sabp",
                host,
                fields.port(bsc ? Cbsp.PORT : Sabp.PORT),
                fields.pool(),
                fields.poolMode(),
                fields.hosts("alternateHosts", request.alternateHosts()),
                local,
                fields.responseTimeoutSeconds(),
                fields.within(
                        "maxPduBytes",
                        requireNonNullElse(request.maxPduBytes(), 16_000),
                        MIN_PDU_BYTES,
                        Transport.MAX_RECEIVED_BYTES),
                listen,
                bsc
                        ? fields.within(
                                "keepAliveSeconds", requireNonNullElse(request.keepAliveSeconds(), 10.0), 1.0, 120.0)
                        : null,
                bsc
                        ? Words.of(
                                fields.word("repetitionCoding", request.repetitionCoding(), RepetitionCoding.STANDARD))
                        : null,
                bsc ? Words.of(fields.word("cellListKind", request.cellListKind(), CellListKind.CGI)) : null,
                bsc && plmn != null
                        ? findings.check("plmn", () -> Plmn.parse(plmn.strip()).toString())
                                .orElse(plmn)
                        : null,
                reportPort);
    }

    @Override
    public Technology technology() {
        return repetitionCoding != null ? Technology.GSM : Technology.UMTS;
    }

    /** The hosts and ports from which it may connect to us. */
    Stream<String> doors() {
        return Stream.ofNullable(listen ? Integer.valueOf(port) : reportPort)
                .flatMap(number -> hosts().stream().map(from -> from + " on port " + number));
    }

    @Override
    public Function<Consumer<LinkEvent>, Link> opener(Connector connector) {
        Dialect dialect = repetitionCoding == null
                ? new Sabp()
                : new Cbsp(
                        Words.parse(RepetitionCoding.class, repetitionCoding),
                        Words.parse(CellRef.Kind.class, requireNonNull(cellListKind)),
                        plmn == null ? null : Plmn.parse(plmn));
        ControllerLink.Settings settings = new ControllerLink.Settings(
                new Endpoint(Transport.TCP, hosts(), port, localAddresses),
                listen,
                reportPort,
                PeerSettings.duration(responseTimeoutSeconds),
                PeerSettings.duration(requireNonNullElse(keepAliveSeconds, 0.0)),
                maxPduBytes);
        return listener -> ControllerLink.open(settings, dialect, connector.loops, connector.doors, listener);
    }

    private List<String> hosts() {
        return Stream.concat(Stream.of(host), alternateHosts.stream()).toList();
    }
}
