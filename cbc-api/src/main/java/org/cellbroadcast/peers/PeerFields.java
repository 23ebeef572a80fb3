package org.cellbroadcast.peers;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.Route;
import org.cellbroadcast.text.Words;
import org.cellbroadcast.warning.Findings;
import org.jspecify.annotations.Nullable;

/** The checks and defaults of the fields that several protocols have. */
record PeerFields(String name, PeerRequest request, Findings findings) {
    private static final Pattern HOST = Pattern.compile("[\\w.:%-]{1,253}");
    private static final int MAX_ADDRESSES = 8;
    private static final int MIN_PDU_BYTES = 512;

    private enum PoolMode {
        FAILOVER,
        ALL
    }

    String host() {
        return hosts("host", List.of(requireNonNullElse(request.host(), ""))).get(0);
    }

    int port(int standard) {
        return within("port", requireNonNullElse(request.port(), standard), 1, 0xFFFF);
    }

    String pool() {
        String pool = request.pool();
        return pool == null
                ? name
                : findings.check("pool", () -> Route.checkedName(pool.strip())).orElse(name);
    }

    String poolMode() {
        return Words.of(word("poolMode", request.poolMode(), PoolMode.FAILOVER));
    }

    double responseTimeoutSeconds() {
        return within("responseTimeoutSeconds", requireNonNullElse(request.responseTimeoutSeconds(), 2.0), 0.05, 600.0);
    }

    boolean indications() {
        return requireNonNullElse(request.indications(), true);
    }

    int maxPduBytes(int most) {
        return within("maxPduBytes", requireNonNullElse(request.maxPduBytes(), 16_000), MIN_PDU_BYTES, most);
    }

    <E extends Enum<E>> E word(String field, @Nullable String given, E standard) {
        return given == null
                ? standard
                : findings.check(field, () -> Words.parse(standard.getDeclaringClass(), given))
                        .orElse(standard);
    }

    List<String> hosts(String field, @Nullable List<String> given) {
        List<String> hosts = Stream.ofNullable(given)
                .flatMap(List::stream)
                .map(String::strip)
                .toList();
        if (hosts.size() > MAX_ADDRESSES) {
            findings.problem(field, "holds at most " + MAX_ADDRESSES + " addresses");
        } else if (!hosts.stream()
                .allMatch(it -> HOST.matcher(it).matches()
                        && it.chars().filter(c -> c == ':').count() != 1)) {
            findings.problem(field, "must be a host name or an IP address, with no scheme or port");
        }
        return hosts;
    }

    String url(String field, @Nullable String given) {
        return findings.check(
                        field,
                        () -> Connector.checkedUrl(requireNonNullElse(given, ""))
                                .toString())
                .orElse("");
    }

    /** Returns a URL with no slash at its end. */
    String apiRoot(String field, @Nullable String given) {
        return url(field, given).replaceFirst("/+$", "");
    }

    @Nullable
    String plmn(String field, @Nullable String given) {
        return given == null
                ? null
                : findings.check(field, () -> Plmn.parse(given.strip()).toString())
                        .orElse(given);
    }

    <T extends Comparable<T>> T within(String field, T value, T least, T most) {
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            findings.problem(field, value + " is outside " + least + " to " + most);
        }
        return value;
    }
}
