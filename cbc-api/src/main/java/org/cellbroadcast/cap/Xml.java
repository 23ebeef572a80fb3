package org.cellbroadcast.cap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.cellbroadcast.text.HeapUse;
import org.cellbroadcast.text.TextInput;
import org.cellbroadcast.warning.Refusal;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of a document from outside. Parsing allows no DTD, so no entity is expanded and nothing is fetched. */
record Xml(Element element) {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_TAGS = 500_000;
    /** The parser searches all namespace declarations in scope for each element. JDK 24 has the same limit. */
    private static final int MAX_ATTRIBUTES = 200;
    /** The document is held as octets, as text and in its nodes. */
    private static final int HEAP_BYTES_PER_OCTET = 6;
    /** A tag, an attribute and a reference each make a node, and perhaps one more for the text that follows. */
    private static final int HEAP_BYTES_PER_NODE = 200;

    private static final String HAS_DTD = "has a DTD, which is not allowed";
    private static final Set<String> PROSE =
            Set.of("headline", "description", "instruction", "senderName", "web", "areaDesc", "references");
    private static final Pattern DECLARATION = Pattern.compile("\\A\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([\\w.:-]+)");

    /** The charset of the request counts only for a document that declares none. */
    static Xml parse(byte[] document, @Nullable Charset charset) {
        HeapUse.charge((long) HEAP_BYTES_PER_OCTET * document.length);
        String text = decode(document, charset).stripLeading();
        if (text.chars().filter(c -> c == '<').count() > MAX_TAGS) {
            throw new ApiException(HttpStatus.CONTENT_TOO_LARGE, "body", "has more than " + MAX_TAGS + " tags");
        }
        HeapUse.charge(HEAP_BYTES_PER_NODE
                * text.chars().filter(c -> c == '<' || c == '=' || c == '&').count());
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", MAX_DEPTH);
            factory.setAttribute("jdk.xml.elementAttributeLimit", MAX_ATTRIBUTES);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return new Xml(
                    builder.parse(new InputSource(new StringReader(text))).getDocumentElement());
        } catch (SAXParseException e) {
            String message = String.valueOf(e.getMessage());
            if (message.contains("maxElementDepth")) {
                throw Refusal.invalid("body", "is nested more than " + MAX_DEPTH + " deep");
            }
            throw unreadable(
                    message.contains("DOCTYPE")
                            ? HAS_DTD
                            : "is not well-formed XML at line " + e.getLineNumber() + ": " + message);
        } catch (SAXException e) {
            // The JDK's parser gives up like this, with no line, at a DOCTYPE within an element.
            throw unreadable(text.contains("<!DOCTYPE") ? HAS_DTD : "is not well-formed XML: " + e.getMessage());
        } catch (IOException | ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Editors change a file's encoding and leave its declaration, so a byte order mark or its absence counts first. */
    private static String decode(byte[] document, @Nullable Charset charset) {
        Matcher declaration = DECLARATION.matcher(
                new String(document, 0, Math.min(200, document.length), StandardCharsets.ISO_8859_1));
        String declared = declaration.find() ? declaration.group(1) : null;
        StringWriter text = new StringWriter();
        try (TextInput in = new TextInput(
                new ByteArrayInputStream(document),
                declared == null
                        ? charset
                        : declared.matches("(?i)utf-?(16|32).*") ? UTF_8 : Charset.forName(declared))) {
            in.transferTo(text);
            if (in.guessed()) {
                throw unreadable("is not UTF-8, and its XML declaration names no other encoding");
            }
        } catch (IOException | IllegalArgumentException e) {
            throw unreadable("cannot be read in the encoding that it names: " + e.getMessage());
        }
        return text.toString();
    }

    private static ApiException unreadable(String message) {
        return new ApiException(HttpStatus.BAD_REQUEST, "body", message);
    }

    String name() {
        return element.getLocalName();
    }

    String namespace() {
        return requireNonNullElse(element.getNamespaceURI(), "");
    }

    List<Xml> children(String namespace, String name) {
        return children()
                .filter(child -> child.name().equals(name) && child.namespace().equals(namespace))
                .toList();
    }

    private Stream<Xml> children() {
        return Stream.iterate(element.getFirstChild(), Objects::nonNull, Node::getNextSibling)
                .flatMap(node -> node instanceof Element child ? Stream.of(new Xml(child)) : Stream.empty());
    }

    /** Its children of that name in its own namespace, wherever they stand. */
    List<Xml> all(String name) {
        return children(namespace(), name);
    }

    String text() {
        return element.getTextContent().replace('\u00A0', ' ').isBlank()
                ? ""
                : element.getTextContent().strip();
    }

    /**
     * Empty for a child that is absent or blank. Prose that is given twice is joined. Any other two that differ are
     * refused, since neither could be trusted.
     */
    String text(String name) {
        List<String> values = texts(name);
        if (values.size() > 1 && !PROSE.contains(name)) {
            throw Refusal.invalid(name, "is given twice, with different values");
        }
        return String.join("\n", values);
    }

    private List<String> texts(String name) {
        return all(name).stream()
                .map(Xml::text)
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
    }

    /** Its name and content, without prefixes and with each run of white space as one space. */
    String canonical() {
        List<String> children = children().map(Xml::canonical).toList();
        return "<" + name() + ">" + (children.isEmpty() ? text().replaceAll("\\s+", " ") : String.join("", children))
                + "</>";
    }

    /** The outermost elements of that name within it, in any namespace. */
    List<Xml> find(String name) {
        return children()
                .flatMap(child -> child.name().equals(name) ? Stream.of(child) : child.find(name).stream())
                .toList();
    }

    record Pair(String name, String value) {}

    /** The values of the pairs that a profile names as in {@code parameter:NAME}. */
    List<String> valuesOf(String source) {
        String[] named = source.split(":", 2);
        return pairs(named[0]).stream()
                .filter(pair -> Condition.matches(named[1], pair.name()))
                .map(Pair::value)
                .toList();
    }

    /** Parameters, event codes or geocodes. CAP 1.0 writes them as name=value. A geocode with several values is as many codes. */
    List<Pair> pairs(String name) {
        return all(name).stream()
                .flatMap(pair -> {
                    String[] old = pair.text().split("=", 2);
                    if (pair.all("valueName").isEmpty() && old.length == 2) {
                        return Stream.of(new Pair(old[0].strip(), old[1].strip()));
                    }
                    String valueName = pair.text("valueName");
                    return (name.equals("geocode") ? pair.texts("value") : List.of(pair.text("value")))
                            .stream().map(value -> new Pair(valueName, value));
                })
                .filter(pair -> !pair.value().isEmpty())
                .toList();
    }
}
