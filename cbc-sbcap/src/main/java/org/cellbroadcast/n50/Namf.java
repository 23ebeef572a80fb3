package org.cellbroadcast.n50;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.area.RadioNode;
import org.cellbroadcast.area.Technology;
import org.cellbroadcast.area.TrackingArea;
import org.cellbroadcast.cbs.Octets;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** The JSON of Namf_Communication, with the names of TS 29.518 6.1.6 and TS 29.571. A peer may leave anything out. */
public final class Namf {
    public static final String API = "/namf-comm/v1";
    public static final String TRANSFER = API + "/non-ue-n2-messages/transfer";
    public static final String SUBSCRIPTIONS = API + "/non-ue-n2-messages/subscriptions";
    public static final String JSON = "application/json";
    public static final String PROBLEM = "application/problem+json";
    public static final String INITIATED = "N2_INFO_TRANSFER_INITIATED";

    /** The N2 information classes: PWS for requests, PWS-BCAL for responses, PWS-RF for restarts and failures. */
    public static final String PWS = "PWS";

    public static final String PWS_BCAL = "PWS-BCAL";
    public static final String PWS_RF = "PWS-RF";

    /** The schemas require at least one item in an array, so an empty one is left out. */
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .changeDefaultPropertyInclusion(it -> it.withValueInclusion(JsonInclude.Include.NON_EMPTY))
            .changeDefaultNullHandling(nulls -> nulls.withContentNulls(Nulls.FAIL))
            .build();

    public record N2InformationTransferReqData(
            @Nullable List<Tai> taiList,
            @Nullable String ratSelector,
            @Nullable List<GlobalRanNodeId> globalRanNodeList,
            @Nullable N2InfoContainer n2Information) {}

    public record N2InfoContainer(
            @Nullable String n2InformationClass, @Nullable PwsInformation pwsInfo) {}

    public record PwsInformation(
            @Nullable Integer messageIdentifier,
            @Nullable Integer serialNumber,
            @Nullable N2InfoContent pwsContainer,
            @Nullable List<GlobalRanNodeId> bcEmptyAreaList,
            @Nullable Boolean sendRanResponse,
            @Nullable String nfId) {}

    public record N2InfoContent(
            @Nullable Integer ngapMessageType, @Nullable RefToBinaryData ngapData) {}

    public record RefToBinaryData(@Nullable String contentId) {}

    public record N2InformationTransferRspData(
            @Nullable String result, @Nullable PwsResponseData pwsRspData) {}

    public record PwsResponseData(
            @Nullable Integer ngapMessageType,
            @Nullable Integer serialNumber,
            @Nullable Integer messageIdentifier,
            // The OpenAPI spells it in one way, and the table of TS 29.518 6.1.6.2.46 in the other.
            @JsonAlias("unknownTAIList") @Nullable List<Tai> unknownTaiList,
            @Nullable Boolean n2PwsSubMissInd) {}

    public record N2InformationTransferError(
            @Nullable ProblemDetails error, @Nullable PwsErrorData pwsErrorInfo) {}

    public record PwsErrorData(@Nullable Integer namfCause) {}

    public record ProblemDetails(
            @Nullable Integer status,
            @Nullable String cause,
            @Nullable String detail) {}

    public record SubscriptionCreateData(
            @Nullable String n2InformationClass,
            @Nullable String n2NotifyCallbackUri,
            @Nullable String nfId) {}

    public record SubscriptionCreatedData(
            @Nullable String n2NotifySubscriptionId,
            @Nullable String n2InformationClass) {}

    public record N2InformationNotification(
            @Nullable String n2NotifySubscriptionId,
            @Nullable N2InfoContainer n2InfoContainer,
            @Nullable GlobalRanNodeId ranNodeId) {}

    public record PlmnId(@Nullable String mcc, @Nullable String mnc) {
        static PlmnId of(Plmn plmn) {
            return new PlmnId(plmn.mcc(), plmn.mnc());
        }

        /** A form or a query holds a structured value as JSON. */
        String json() {
            return MAPPER.writeValueAsString(this);
        }

        Plmn plmn() {
            return new Plmn(required(mcc, "mcc"), required(mnc, "mnc"));
        }
    }

    public record Tai(
            @Nullable PlmnId plmnId,
            @Nullable String tac,
            @Nullable String nid) {
        public static Tai of(TrackingArea area, @Nullable String nid) {
            return new Tai(PlmnId.of(area.plmn()), hex(area.code(), 6), nid);
        }

        public TrackingArea area() {
            return TrackingArea.of(
                    Technology.NR,
                    required(plmnId, "plmnId").plmn(),
                    HexFormat.fromHexDigitsToLong(required(tac, "tac")));
        }
    }

    public record GnbId(
            @Nullable Integer bitLength,
            @JsonProperty("gNBValue") @Nullable String value) {}

    public record GlobalRanNodeId(
            @Nullable PlmnId plmnId,
            @JsonProperty("gNbId") @Nullable GnbId gnbId,
            @Nullable String ngeNbId,
            @Nullable String nid) {
        private static final Map<Integer, String> NG_ENB_FORMS =
                Map.of(20, "MacroNGeNB-", 18, "SMacroNGeNB-", 21, "LMacroNGeNB-");

        /** Writes the node's id in as many hex digits as its bits need, with zeros on the left. */
        public static GlobalRanNodeId of(RadioNode node, @Nullable String nid) {
            String digits = hex(node.id(), (node.bits() + 3) / 4);
            return node.technology() == Technology.NR
                    ? new GlobalRanNodeId(PlmnId.of(node.plmn()), new GnbId(node.bits(), digits), null, nid)
                    : new GlobalRanNodeId(PlmnId.of(node.plmn()), null, NG_ENB_FORMS.get(node.bits()) + digits, nid);
        }

        /** Returns the gNB or ng-eNB, or nothing for the kinds of node that have no cells. */
        public Optional<RadioNode> node() {
            Plmn plmn = required(plmnId, "plmnId").plmn();
            if (gnbId != null) {
                int bits = required(gnbId.bitLength(), "bitLength");
                if (bits < 22 || bits > 32) {
                    throw new IllegalArgumentException("bitLength is 22 to 32, not " + bits);
                }
                return Optional.of(new RadioNode(
                        Technology.NR, plmn, HexFormat.fromHexDigitsToLong(required(gnbId.value(), "gNBValue")), bits));
            }
            String id = requireNonNullElse(ngeNbId, "");
            return NG_ENB_FORMS.entrySet().stream()
                    .filter(form -> id.startsWith(form.getValue()))
                    .findFirst()
                    .map(form -> new RadioNode(
                            Technology.LTE,
                            plmn,
                            HexFormat.fromHexDigitsToLong(
                                    id.substring(form.getValue().length())),
                            form.getKey()));
        }
    }

    private Namf() {}

    public static Octets write(Record value) {
        return Octets.of(MAPPER.writeValueAsBytes(value));
    }

    /** Parses JSON and ignores unknown members. Any other fault throws {@link IllegalArgumentException}. */
    public static <T> T read(Octets json, Class<T> type) {
        try {
            return required(MAPPER.readValue(json.toArray(), type), "the JSON object");
        } catch (JacksonException e) {
            throw new IllegalArgumentException("the JSON is no " + type.getSimpleName(), e);
        }
    }

    public static <T> T required(@Nullable T value, String member) {
        if (value == null) {
            throw new IllegalArgumentException(member + " is missing");
        }
        return value;
    }

    /** Makes text from a peer safe to put in a log line or a status. */
    static String sanitize(String text) {
        return text.substring(0, Math.min(200, text.length())).replaceAll("[^ -~]", "?");
    }

    private static String hex(long value, int digits) {
        return HexFormat.of().withUpperCase().toHexDigits(value, digits);
    }
}
