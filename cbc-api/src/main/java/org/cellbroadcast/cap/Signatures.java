package org.cellbroadcast.cap;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CertificateFactory;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import org.cellbroadcast.warning.Findings;
import org.springframework.stereotype.Component;

/** With a trust store, a message must carry a trusted enveloped signature over the very element that is acted on. */
@Component
class Signatures {
    private static final int MAX_SIGNATURES = 4;
    private static final int MAX_CERTIFICATES = 8;
    /** Any other transform could leave part of the alert unsigned. */
    private static final Set<String> TRANSFORMS = Set.of(
            Transform.ENVELOPED,
            CanonicalizationMethod.INCLUSIVE,
            CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
            CanonicalizationMethod.EXCLUSIVE,
            CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS,
            "http://www.w3.org/2006/12/xml-c14n11");

    private final List<X509Certificate> trusted;
    private final Clock clock;

    Signatures(CapSettings settings, Clock clock) throws IOException, GeneralSecurityException {
        this.clock = clock;
        String file = requireNonNullElse(settings.trustStore(), "");
        trusted = file.isBlank() ? List.of() : certificates(Files.readAllBytes(Path.of(file)));
        if (!file.isBlank() && trusted.isEmpty()) {
            throw new IOException("the trust store " + file + " holds no certificate");
        }
    }

    void check(Alert alert, Findings findings) {
        if (trusted.isEmpty()) {
            return;
        }
        Xml xml = alert.xml();
        List<Xml> signatures = xml.children(XMLSignature.XMLNS, "Signature");
        if (signatures.isEmpty()
                || !xml.element().equals(xml.element().getOwnerDocument().getDocumentElement())) {
            findings.problem(
                    "Signature", "missing; the alert must be the root element and carry an enveloped signature");
        } else if (signatures.stream()
                .limit(MAX_SIGNATURES)
                .noneMatch(signature -> signers(signature).anyMatch(signer -> verifies(signature, signer)))) {
            findings.problem(
                    "Signature",
                    "is not a valid signature of the whole alert by a trusted, unexpired certificate, or uses SHA-1");
        }
    }

    /** The trusted certificates themselves, and those in the signature that chain to one. */
    private Stream<X509Certificate> signers(Xml signature) {
        List<X509Certificate> carried = signature.all("KeyInfo").stream()
                .flatMap(info -> info.all("X509Data").stream())
                .flatMap(data -> data.all("X509Certificate").stream())
                .limit(MAX_CERTIFICATES)
                .flatMap(Signatures::certificate)
                .toList();
        Instant now = clock.instant();
        return Stream.concat(trusted.stream(), carried.stream().filter(it -> chains(it, carried)))
                .filter(it -> !now.isBefore(it.getNotBefore().toInstant())
                        && !now.isAfter(it.getNotAfter().toInstant()));
    }

    /** Revocation is not checked, since that would fetch from addresses that the message names. */
    private boolean chains(X509Certificate signer, List<X509Certificate> carried) {
        try {
            X509CertSelector target = new X509CertSelector();
            target.setCertificate(signer);
            PKIXBuilderParameters parameters = new PKIXBuilderParameters(
                    trusted.stream().map(it -> new TrustAnchor(it, null)).collect(toSet()), target);
            parameters.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(carried)));
            parameters.setRevocationEnabled(false);
            parameters.setDate(java.util.Date.from(clock.instant()));
            CertPathBuilder.getInstance("PKIX").build(parameters);
            return true;
        } catch (GeneralSecurityException untrusted) {
            return false;
        }
    }

    private static boolean verifies(Xml element, X509Certificate signer) {
        DOMValidateContext context = new DOMValidateContext(signer.getPublicKey(), element.element());
        context.setProperty("org.jcp.xml.dsig.secureValidation", true);
        try {
            XMLSignature signature = XMLSignatureFactory.getInstance("DOM").unmarshalXMLSignature(context);
            List<Reference> references = signature.getSignedInfo().getReferences();
            return references.size() == 1
                    && "".equals(references.get(0).getURI())
                    && references.get(0).getTransforms().stream().allMatch(it -> TRANSFORMS.contains(it.getAlgorithm()))
                    && signature.validate(context);
        } catch (MarshalException | XMLSignatureException invalid) {
            return false;
        }
    }

    private static Stream<X509Certificate> certificate(Xml base64) {
        try {
            return certificates(Base64.getMimeDecoder().decode(base64.text())).stream();
        } catch (GeneralSecurityException | IllegalArgumentException unreadable) {
            return Stream.empty();
        }
    }

    private static List<X509Certificate> certificates(byte[] encoded) throws GeneralSecurityException {
        return CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(encoded)).stream()
                .map(X509Certificate.class::cast)
                .toList();
    }
}
