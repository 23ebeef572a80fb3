package org.cellbroadcast.n50;

import static java.util.Objects.requireNonNullElse;

import io.netty.util.NetUtil;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellbroadcast.area.Plmn;
import org.jspecify.annotations.Nullable;

/**
 * The identity of an AMF set (TS 23.003 2.10.1), and the choice of its members from the profiles that an NRF returns.
 *
 * @param regionId two hex digits
 * @param setId three hex digits, up to 3ff
 * @param plmn needed only if the NRF serves several networks that use the same ids
 */
public record AmfSet(
        String regionId, String setId, @Nullable Plmn plmn) {
    /** An AMF Pointer has six bits, so no set is larger. */
    public static final int MAX_MEMBERS = 64;

    private static final Pattern HOST_NAME = Pattern.compile("[A-Za-z0-9.-]{1,253}");
    private static final Pattern PREFIX = Pattern.compile("(/[\\w~-][\\w.~-]{0,63}){0,8}");

    /** The ids are kept in lower case, because free5GC's NRF compares them as text with those of its AMFs. */
    public AmfSet {
        regionId = regionId.toLowerCase(Locale.ROOT);
        setId = setId.toLowerCase(Locale.ROOT);
        if (!regionId.matches("\\p{XDigit}{2}") || !setId.matches("[0-3]\\p{XDigit}{2}")) {
            throw new IllegalArgumentException("amfRegionId is two hex digits, and amfSetId is three, up to 3ff");
        }
    }

    /**
     * Returns the apiRoot of each member's Namf_Communication. Each profile is checked here, because Open5GS's NRF
     * ignores the set in a query, and an AMF of another set would broadcast in other cells.
     *
     * @param throughScp whether an SCP will connect to them, which is better given a name than an address
     */
    List<URI> membersAmong(List<Nnrf.NfProfile> profiles, boolean throughScp) {
        return profiles.stream()
                .filter(profile -> "AMF".equals(profile.nfType()) && isRegistered(profile.nfStatus()))
                .filter(profile -> Stream.concat(Stream.ofNullable(profile.amfInfo()), values(profile.amfInfoList()))
                        .anyMatch(this::is))
                .flatMap(profile -> apiRoot(profile, throughScp).stream())
                .distinct()
                .toList();
    }

    @Override
    public String toString() {
        return "set " + setId + " of region " + regionId;
    }

    private boolean is(Nnrf.AmfInfo info) {
        return regionId.equalsIgnoreCase(info.amfRegionId())
                && setId.equalsIgnoreCase(info.amfSetId())
                && (plmn == null
                        || all(info.guamiList()).map(Nnrf.Guami::plmnId).anyMatch(Namf.PlmnId.of(plmn)::equals));
    }

    /** An AMF that offers the service both with and without TLS is reached with it. */
    private static Optional<URI> apiRoot(Nnrf.NfProfile profile, boolean throughScp) {
        return Stream.concat(values(profile.nfServiceList()), all(profile.nfServices()))
                .filter(service ->
                        Nnrf.NAMF_COMM.equals(service.serviceName()) && isRegistered(service.nfServiceStatus()))
                .flatMap(service -> apiRoot(profile, service, throughScp).stream())
                .min(Comparator.comparing((URI url) -> url.getScheme().equals("http"))
                        .thenComparing(URI::toString));
    }

    /** Builds the URL as the notes to TS 29.510 table 6.2.6.2.4-1 say. */
    private static Optional<URI> apiRoot(Nnrf.NfProfile profile, Nnrf.NfService service, boolean throughScp) {
        boolean secure = "https".equals(service.scheme());
        Nnrf.IpEndPoint endPoint = all(service.ipEndPoints()).findFirst().orElse(new Nnrf.IpEndPoint(null, null, null));
        List<String> names = Stream.of(service.fqdn(), profile.fqdn())
                .filter(Objects::nonNull)
                .toList();
        List<String> addresses = Stream.of(endPoint.ipv4Address(), endPoint.ipv6Address())
                .filter(Objects::nonNull)
                .toList();
        boolean byName = secure || throughScp;
        Optional<String> host = Stream.of(
                        byName ? names : addresses,
                        byName ? addresses : names,
                        profile.ipv4Addresses(),
                        profile.ipv6Addresses())
                .flatMap(AmfSet::all)
                .filter(it -> HOST_NAME.matcher(it).matches() || NetUtil.isValidIpV6Address(it))
                .findFirst();
        int port = requireNonNullElse(endPoint.port(), secure ? 443 : 80);
        // The AMF of free5GC puts its whole apiRoot where only a path belongs.
        String prefix = requireNonNullElse(service.apiPrefix(), "")
                .replaceFirst("^https?://[^/]*", "")
                .replaceFirst("/$", "");
        if ((!secure && !"http".equals(service.scheme()))
                || host.isEmpty()
                || port < 1
                || port > 0xFFFF
                || !PREFIX.matcher(prefix).matches()) {
            return Optional.empty();
        }
        try {
            return Optional.of(new URI(service.scheme(), null, host.get(), port, prefix, null, null));
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    private static boolean isRegistered(@Nullable String status) {
        return status == null || status.equals(Nnrf.REGISTERED);
    }

    private static <T> Stream<T> all(@Nullable List<T> list) {
        return list == null ? Stream.empty() : list.stream();
    }

    private static <T> Stream<T> values(@Nullable Map<String, T> map) {
        return map == null ? Stream.empty() : map.values().stream();
    }
}
