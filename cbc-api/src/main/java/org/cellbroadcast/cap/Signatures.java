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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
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
    private static final int MAX_REFERENCES = 4;

    /** Bits of the key usage (RFC 5280, 4.2.1.3). */
    private static final int DIGITAL_SIGNATURE = 0;

    private static final int NON_REPUDIATION = 1;
    private static final int KEY_CERT_SIGN = 5;
    private static final String BASIC_CONSTRAINTS = "2.5.29.19";

    /** The whole document without and with its comments (XML Signature 1.1, 4.4.3.3). */
    private static final Set<String> WHOLE_DOCUMENT = Set.of("", "#xpointer(/)");

    /** An Id that cannot be taken for an XPointer expression. */
    private static final Pattern BARE_NAME = Pattern.compile("[\\w.-]+");
    /** Any other transform could leave part of the alert unsigned. */
    private static final Set<String> TRANSFORMS = Set.of(
            Transform.ENVELOPED,
            CanonicalizationMethod.INCLUSIVE,
            CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
            CanonicalizationMethod.EXCLUSIVE,
            CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS,
            "http://www.w3.org/2006/12/xml-c14n11",
            "http://www.w3.org/2006/12/xml-c14n11#WithComments");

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
        } else if (!isSignedBy(signatures, it -> allows(it, DIGITAL_SIGNATURE) || allows(it, NON_REPUDIATION))) {
            findings.problem(
                    "Signature",
                    isSignedBy(signatures, any -> true)
                            ? "is by a certificate whose key usage has neither digitalSignature nor nonRepudiation"
                            : "is not a valid signature of the whole alert by a trusted, unexpired certificate, or uses SHA-1");
        }
    }

    private boolean isSignedBy(List<Xml> signatures, Predicate<X509Certificate> chosen) {
        return signatures.stream()
                .limit(MAX_SIGNATURES)
                .anyMatch(
                        signature -> signers(signature).filter(chosen).anyMatch(signer -> verifies(signature, signer)));
    }

    /** A certificate with no key usage may be used for anything. */
    private static boolean allows(X509Certificate certificate, int usage) {
        boolean[] usages = certificate.getKeyUsage();
        return usages == null || usages[usage];
    }

    /** Path validation takes an anchor on trust, so a sender's own certificate in the store could vouch for others. */
    private static boolean mayIssue(X509Certificate anchor) {
        return allows(anchor, KEY_CERT_SIGN)
                && (anchor.getExtensionValue(BASIC_CONSTRAINTS) == null || anchor.getBasicConstraints() >= 0);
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
                    trusted.stream()
                            .filter(Signatures::mayIssue)
                            .map(it -> new TrustAnchor(it, null))
                            .collect(toSet()),
                    target);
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
            Set<String> ownParts = nameOwnParts(element, context);
            List<String> uris = references.stream()
                    .map(it -> requireNonNullElse(it.getURI(), "absent"))
                    .toList();
            // Nothing is looked up before these checks have passed, so a Reference can fetch nothing.
            return references.size() <= MAX_REFERENCES
                    && uris.stream().anyMatch(WHOLE_DOCUMENT::contains)
                    && uris.stream().allMatch(uri -> WHOLE_DOCUMENT.contains(uri) || ownParts.contains(uri))
                    && references.stream()
                            .flatMap(it -> it.getTransforms().stream())
                            .allMatch(it -> TRANSFORMS.contains(it.getAlgorithm()))
                    && signature.validate(context);
        } catch (MarshalException | XMLSignatureException invalid) {
            return false;
        }
    }

    /** Lets a Reference name the signature's KeyInfo or XAdES's SignedProperties by its Id, and returns the URIs that do. */
    private static Set<String> nameOwnParts(Xml signature, DOMValidateContext context) {
        Set<String> uris = new HashSet<>();
        for (String name : List.of("KeyInfo", "SignedProperties")) {
            for (Xml part : signature.find(name)) {
                String id = part.element().getAttribute("Id");
                if (BARE_NAME.matcher(id).matches()) {
                    context.setIdAttributeNS(part.element(), null, "Id");
                    uris.add("#" + id);
                }
            }
        }
        return uris;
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
