package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMSignContext;
import javax.xml.crypto.dsig.keyinfo.KeyInfoFactory;
import javax.xml.crypto.dsig.spec.C14NMethodParameterSpec;
import javax.xml.crypto.dsig.spec.TransformParameterSpec;
import javax.xml.crypto.dsig.spec.XPathFilterParameterSpec;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.cellbroadcast.testing.Cap;
import org.cellbroadcast.testing.SteppedClock;
import org.cellbroadcast.warning.Findings;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class SignaturesTest {
    private static final String PASSWORD = "for-the-test";
    private static final XMLSignatureFactory FACTORY = XMLSignatureFactory.getInstance("DOM");

    @TempDir
    static Path folder;

    private static KeyStore keys;
    private final SteppedClock clock = new SteppedClock();
    private final Cap alert = Cap.alert(clock.instant());

    @BeforeAll
    static void makeKeys() throws Exception {
        for (String name : List.of("root", "agency -signer root", "stranger")) {
            keytool("-genkeypair -keyalg EC -startdate 2027/01/01 -validity 30 -ext bc:c -dname CN="
                    + name.split(" ")[0] + " -alias " + name);
        }
        keytool("-exportcert -rfc -alias root -file trusted.pem");
        keys = KeyStore.getInstance(folder.resolve("keys").toFile(), PASSWORD.toCharArray());
    }

    private static void keytool(String arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
        command.addAll(List.of((arguments + " -keystore keys -storepass " + PASSWORD).split(" ")));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    private static Cap signed(Cap message, String signer, Transform... more) throws Exception {
        Element root = Xml.parse(message.xml().getBytes(UTF_8), null).element();
        List<Transform> transforms =
                new ArrayList<>(List.of(FACTORY.newTransform(Transform.ENVELOPED, (TransformParameterSpec) null)));
        transforms.addAll(List.of(more));
        Reference whole =
                FACTORY.newReference("", FACTORY.newDigestMethod(DigestMethod.SHA256, null), transforms, null, null);
        KeyInfoFactory infos = FACTORY.getKeyInfoFactory();
        Certificate certificate = keys.getCertificate(signer);
        FACTORY.newXMLSignature(
                        FACTORY.newSignedInfo(
                                FACTORY.newCanonicalizationMethod(
                                        CanonicalizationMethod.EXCLUSIVE, (C14NMethodParameterSpec) null),
                                FACTORY.newSignatureMethod(SignatureMethod.ECDSA_SHA256, null),
                                List.of(whole)),
                        infos.newKeyInfo(List.of(infos.newX509Data(List.of(certificate)))))
                .sign(new DOMSignContext(keys.getKey(signer, PASSWORD.toCharArray()), root));
        StringWriter xml = new StringWriter();
        TransformerFactory.newDefaultInstance().newTransformer().transform(new DOMSource(root), new StreamResult(xml));
        return new Cap(xml.toString().replaceFirst("<\\?xml.*?>", ""));
    }

    private boolean passes(Cap message) throws Exception {
        Findings findings = new Findings();
        new Signatures(
                        new CapSettings(
                                "generic", null, folder.resolve("trusted.pem").toString(), "cbc"),
                        clock)
                .check(Alert.of(Xml.parse(message.xml().getBytes(UTF_8), null)), findings);
        return findings.problems().isEmpty();
    }

    @Test
    void aTrustedCertificateOrOneThatItIssuedSignsUntilItExpires() throws Exception {
        assertThat(List.of(
                        passes(signed(alert, "root")),
                        passes(signed(alert, "agency")),
                        passes(signed(signed(alert, "stranger"), "agency"))))
                .containsOnly(true);

        clock.pass(30 * 86_400);

        assertThat(List.of(passes(signed(alert, "root")), passes(signed(alert, "agency"))))
                .containsOnly(false);
    }

    @Test
    void nothingElsePasses() throws Exception {
        Cap genuine = signed(alert, "agency");
        Cap forged = alert.with("headline", "Forged");
        Transform allButTheText = FACTORY.newTransform(
                Transform.XPATH, new XPathFilterParameterSpec("not(ancestor::*[local-name()='headline'])"));
        String signature = genuine.xml().replaceFirst("(?s).*(<Signature .*</Signature>).*", "$1");

        for (Cap message : List.of(
                alert,
                signed(alert, "stranger"),
                genuine.with("headline", "Forged"),
                signed(alert, "agency", allButTheText).with("headline", "Forged"),
                forged.replace("</alert>", genuine.xml() + "</alert>"),
                forged.replace(
                        "</alert>",
                        signature.replace("</Signature>", "<Object>" + alert.xml() + "</Object></Signature>")
                                + "</alert>"))) {
            assertThat(passes(message)).as(message.xml()).isFalse();
        }
    }
}
