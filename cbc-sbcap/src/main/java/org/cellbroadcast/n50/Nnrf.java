package org.cellbroadcast.n50;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON of the NRF's services, with the names of TS 29.510 6.1.6 and 6.2.6. A peer may leave anything out. */
public final class Nnrf {
    public static final String MANAGEMENT = "/nnrf-nfm/v1/nf-instances";
    public static final String DISCOVERY = "/nnrf-disc/v1/nf-instances";
    public static final String TOKEN = "/oauth2/token";

    /** The names of services, which are also the scopes of their access tokens. */
    public static final String NNRF_NFM = "nnrf-nfm";

    public static final String NNRF_DISC = "nnrf-disc";
    public static final String NAMF_COMM = "namf-comm";

    public static final String REGISTERED = "REGISTERED";
    static final String CBCF = "CBCF";

    public record NfProfile(
            @Nullable String nfInstanceId,
            @Nullable String nfType,
            @Nullable String nfStatus,
            @Nullable Integer heartBeatTimer,
            @Nullable List<Namf.PlmnId> plmnList,
            @Nullable String fqdn,
            @Nullable List<String> ipv4Addresses,
            @Nullable List<String> ipv6Addresses,
            @Nullable AmfInfo amfInfo,
            @Nullable Map<String, AmfInfo> amfInfoList,
            @Nullable List<NfService> nfServices,
            @Nullable Map<String, NfService> nfServiceList) {}

    public record AmfInfo(
            @Nullable String amfRegionId,
            @Nullable String amfSetId,
            @Nullable List<Guami> guamiList) {}

    public record Guami(
            Namf.@Nullable PlmnId plmnId, @Nullable String amfId) {}

    public record NfService(
            @Nullable String serviceInstanceId,
            @Nullable String serviceName,
            @Nullable List<NfServiceVersion> versions,
            @Nullable String scheme,
            @Nullable String nfServiceStatus,
            @Nullable String fqdn,
            @Nullable List<IpEndPoint> ipEndPoints,
            @Nullable String apiPrefix) {}

    public record NfServiceVersion(
            @Nullable String apiVersionInUri, @Nullable String apiFullVersion) {}

    public record IpEndPoint(
            @Nullable String ipv4Address,
            @Nullable String ipv6Address,
            @Nullable Integer port) {}

    public record SearchResult(
            @Nullable Integer validityPeriod,

            @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable
            List<NfProfile> nfInstances) {}

    private Nnrf() {}
}
