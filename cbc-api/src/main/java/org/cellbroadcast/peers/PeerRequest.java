package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.Pattern;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.sbcap.Sbcap;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.transport.Transport;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;

/** The body of {@code PUT /peers/{name}}. */
record PeerRequest(
        @Nullable String protocol,
        @Nullable String transport,
        @Nullable String host,
        @Nullable Integer port,
        @Nullable String pool,
        @Nullable String poolMode,
        @Nullable List<String> alternateHosts,
        @Nullable List<String> localAddresses,
        @Nullable Double responseTimeoutSeconds,
        @Nullable Boolean indications,
        @Nullable Integer maxPduBytes) {

    private static final Pattern HOST = Pattern.compile("[\\w.:%-]{1,253}");
    private static final int MAX_ADDRESSES = 8;
    private static final int MIN_PDU_BYTES = 512;
    /** One PDU must fit the socket's send buffer, and Linux's default takes little more. */
    private static final int MAX_SCTP_PDU_BYTES = 200_000;

    private enum PoolMode {
        FAILOVER,
        ALL
    }

    /** Fills in the defaults. */
    PeerSettings check(String name) {
        Findings findings = new Findings();
        findings.check("name", () -> Route.checkedName(name));
        if (protocol == null || !protocol.strip().equalsIgnoreCase("sbcap")) {
            findings.problem("protocol", "must be sbcap");
        }
        Transport carrier = findings.check(
                        "transport", () -> Words.parse(Transport.class, requireNonNullElse(transport, "sctp")))
                .orElse(Transport.SCTP);
        PeerSettings settings = new PeerSettings(
                "sbcap",
                Words.of(carrier),
                hosts("host", List.of(requireNonNullElse(host, "")), findings).get(0),
                within("port", requireNonNullElse(port, Sbcap.PORT), 1, 0xFFFF, findings),
                pool == null
                        ? name
                        : findings.check("pool", () -> Route.checkedName(pool.strip()))
                                .orElse(name),
                findings.check(
                                "poolMode",
                                () -> Words.of(Words.parse(PoolMode.class, requireNonNullElse(poolMode, "failover"))))
                        .orElse(""),
                hosts("alternateHosts", requireNonNullElse(alternateHosts, List.of()), findings),
                hosts("localAddresses", requireNonNullElse(localAddresses, List.of()), findings),
                within(
                        "responseTimeoutSeconds",
                        requireNonNullElse(responseTimeoutSeconds, 2.0),
                        0.05,
                        600.0,
                        findings),
                requireNonNullElse(indications, true),
                within(
                        "maxPduBytes",
                        requireNonNullElse(maxPduBytes, 16_000),
                        MIN_PDU_BYTES,
                        carrier == Transport.SCTP ? MAX_SCTP_PDU_BYTES : Transport.MAX_RECEIVED_BYTES,
                        findings));
        findings.refuseIfFaulty();
        return settings;
    }

    private static List<String> hosts(String field, List<String> given, Findings findings) {
        List<String> hosts = given.stream().map(String::strip).toList();
        if (hosts.size() > MAX_ADDRESSES) {
            findings.problem(field, "holds at most " + MAX_ADDRESSES + " addresses");
        } else if (!hosts.stream()
                .allMatch(it -> HOST.matcher(it).matches()
                        && it.chars().filter(c -> c == ':').count() != 1)) {
            findings.problem(field, "must be a host name or an IP address, with no scheme or port");
        }
        return hosts;
    }

    private static <T extends Comparable<T>> T within(String field, T value, T least, T most, Findings findings) {
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            findings.problem(field, value + " is outside " + least + " to " + most);
        }
        return value;
    }
}
