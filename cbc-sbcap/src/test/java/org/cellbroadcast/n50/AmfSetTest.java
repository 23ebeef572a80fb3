package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import org.cellbroadcast.area.Plmn;
import org.cellbroadcast.cbs.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmfSetTest {
    private static final String OURS = "'amfInfo': {'amfRegionId': 'CA', 'amfSetId': '3F8'}";
    private static final String PLAIN =
            "'fqdn': 'amf.test', 'nfServices': [{'serviceName': 'namf-comm', 'scheme': 'http'}]";

    private static String member(String profile, Plmn plmn, boolean throughScp) {
        Octets json = Octets.of(
                ("{'nfType': 'AMF', " + profile + "}").replace('\'', '"').getBytes(UTF_8));
        return new AmfSet("ca", "3f8", plmn)
                .membersAmong(List.of(Namf.read(json, Nnrf.NfProfile.class)), throughScp).stream()
                        .map(URI::toString)
                        .findFirst()
                        .orElse(null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            false | http://127.0.0.5:7777 | 'scheme': 'http', 'ipEndPoints': [{'ipv4Address': '127.0.0.5', 'port': 7777}]
            true | http://amf.test:7777 | 'scheme': 'http', 'ipEndPoints': [{'ipv4Address': '127.0.0.5', 'port': 7777}]
            false | https://amf.test:7777 | 'scheme': 'https', 'ipEndPoints': [{'ipv4Address': '127.0.0.5', 'port': 7777}]
            false | https://comm.test:443/a/b | 'scheme': 'https', 'fqdn': 'comm.test', 'apiPrefix': '/a/b/'
            false | http://[::1]:80 | 'scheme': 'http', 'ipEndPoints': [{'ipv6Address': '::1'}]
            false | http://127.0.0.18:8000 | 'scheme': 'http', 'apiPrefix': 'http://127.0.0.18:8000', 'ipEndPoints': [{'ipv4Address': '127.0.0.18', 'port': 8000}]
            false | http://amf.test:80 | 'scheme': 'http', 'fqdn': 'user@other.test'
            false | | 'scheme': 'ftp'
            false | | 'scheme': 'http', 'apiPrefix': '/../x'
            false | | 'scheme': 'http', 'ipEndPoints': [{'port': 65536}]
            false | | 'scheme': 'http', 'nfServiceStatus': 'SUSPENDED'
            """)
    void aServiceGivesItsApiRoot(boolean throughScp, String apiRoot, String service) {
        String profile = OURS + ", 'fqdn': 'amf.test', ";
        String whole = "{'serviceName': 'namf-comm', " + service + "}";

        assertThat(member(profile + "'nfServices': [" + whole + "]", null, throughScp))
                .isEqualTo(apiRoot);
        assertThat(member(profile + "'nfServiceList': {'1': " + whole + "}", null, throughScp))
                .isEqualTo(apiRoot);
    }

    @Test
    void tlsIsPreferredAndOtherServicesAreIgnored() {
        assertThat(member(OURS + """
                , 'ipv4Addresses': ['127.0.0.5'], 'nfServices': [{'serviceName': 'namf-comm', 'scheme': 'http'},
                 {'serviceName': 'namf-evts', 'scheme': 'https', 'fqdn': '0.test'}, {'serviceName': 'namf-comm', 'scheme': 'https'}]""", null, false)).isEqualTo("https://127.0.0.5:443");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true | | 'amfInfoList': {'1': {'amfRegionId': 'ca', 'amfSetId': '001'}, '2': {'amfRegionId': 'ca', 'amfSetId': '3f8'}}
            false | | 'amfInfo': {'amfRegionId': 'ca', 'amfSetId': '3f9'}
            false | | 'amfInfo': {'amfRegionId': 'cb', 'amfSetId': '3f8'}
            false | | 'nfStatus': 'REGISTERED'
            false | | 'nfStatus': 'SUSPENDED', 'amfInfo': {'amfRegionId': 'ca', 'amfSetId': '3f8'}
            true | 001-01 | 'amfInfo': {'amfRegionId': 'ca', 'amfSetId': '3f8', 'guamiList': [{'plmnId': {'mcc': '001', 'mnc': '01'}}]}
            false | 001-02 | 'amfInfo': {'amfRegionId': 'ca', 'amfSetId': '3f8', 'guamiList': [{'plmnId': {'mcc': '001', 'mnc': '01'}}]}
            """)
    void onlyARegisteredAmfThatNamesTheSetIsAMember(boolean member, String plmn, String profile) {
        assertThat(member(PLAIN + ", " + profile, plmn == null ? null : Plmn.parse(plmn), false) != null)
                .isEqualTo(member);
    }
}
