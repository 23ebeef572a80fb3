package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.SteppedClock;
import org.cellbroadcast.warning.Findings;
import org.cellbroadcast.warning.Problem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in {@code signatures} were signed by xmlsec1, with certificates that OpenSSL made for these tests. */
class SignatureFormsTest {
    private static final Path FILES = Path.of("src/test/resources/signatures");

    private final SteppedClock clock = new SteppedClock();

    private static Cap file(String name) throws IOException {
        return new Cap(Files.readString(FILES.resolve(name + ".xml")));
    }

    private List<String> problems(Cap message, Path trustStore) throws Exception {
        Findings findings = new Findings();
        new Signatures(new CapSettings("generic", null, trustStore.toString(), "cbc"), clock)
                .check(Alert.of(Xml.parse(message.xml().getBytes(UTF_8), null)), findings);
        return findings.problems().stream().map(Problem::message).toList();
    }

    private List<String> problems(Cap message) throws Exception {
        return problems(message, FILES.resolve("trusted.pem"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"c14n11-with-comments", "xpointer", "xades", "by-sender"})
    void eachFormOfASignatureOverTheWholeAlertPassesUntilItsTextIsChanged(String name) throws Exception {
        assertThat(problems(file(name))).isEmpty();
        assertThat(problems(file(name).with("headline", "Changed"))).hasSize(1);
    }

    @Test
    void theSecondReferenceOfXadesIsCheckedToo() throws Exception {
        assertThat(problems(file("xades").with("SigningTime", "2027-01-01T00:00:00Z")))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "by-cipher, key usage",
        "by-authority, key usage",
        "issued-by-sender, trusted",
        "issued-by-signing-only, trusted",
        "properties-alone, whole alert",
        "other-reference, whole alert"
    })
    void aSoundSignatureIsRefusedIfItsCertificateIsForSomethingElseOrItNamesOtherParts(String name, String reason)
            throws Exception {
        assertThat(problems(file(name))).singleElement().asString().contains(reason);
    }

    @Test
    @Tag("shared")
    void aRealAlertFromItalyPassesUnderItsOwnCertificate(@TempDir Path folder) throws Exception {
        Cap alert = new Cap(Files.readString(Path.of("../../shared/authority/it-alert-signed/sicilia-2023-07-05.xml")));
        String certificate = alert.xml()
                .replaceFirst("(?s).*?X509Certificate>([^<]+).*", "$1")
                .replaceAll("&#\\w+;", "");
        Path store =
                Files.write(folder.resolve("trusted"), Base64.getMimeDecoder().decode(certificate));
        clock.set(Instant.parse("2023-07-05T12:00:00Z"));

        assertThat(problems(alert, store)).isEmpty();
        assertThat(problems(alert.replace("Sicilia", "Sardegna"), store)).hasSize(1);
    }
}
