package org.cellbroadcast.n50;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;
import org.cellbroadcast.cbs.Octets;
import org.cellbroadcast.http2.HttpMessage;

/** A {@code multipart/related} body: JSON, and the NGAP PDUs that it refers to by Content-Id (TS 29.518 6.1.2.4). */
public record Multipart(Octets json, Map<String, Octets> binaries) {
    private static final String CONTENT_ID = "n2";
    private static final int MAX_PARTS = 16;
    private static final MimeConfig LIMITS = MimeConfig.custom()
            .setMaxHeaderCount(32)
            .setMaxLineLen(4096)
            .setStrictParsing(false)
            .build();

    /** The reference to the one PDU of a body that {@link #of(Record, Octets)} makes. */
    public static Namf.N2InfoContent reference(int procedureCode) {
        return new Namf.N2InfoContent(procedureCode, new Namf.RefToBinaryData(CONTENT_ID));
    }

    public static Multipart of(Record json, Octets pdu) {
        return new Multipart(Namf.write(json), Map.of(CONTENT_ID, pdu));
    }

    /** The PDU that a container of the JSON refers to. */
    public Octets pdu(Namf.PwsInformation information) {
        Namf.RefToBinaryData reference = Namf.required(
                Namf.required(information.pwsContainer(), "pwsContainer").ngapData(), "ngapData");
        return Namf.required(
                binaries.get(bare(Namf.required(reference.contentId(), "contentId"))), "the part with that Content-Id");
    }

    public HttpMessage asBodyOf(HttpMessage message) {
        // The boundary has 122 random bits, so no sender can have put it in the content.
        String boundary = UUID.randomUUID().toString();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        body.writeBytes(("--" + boundary + "\r\nContent-Type: " + Namf.JSON + "\r\n\r\n").getBytes(UTF_8));
        body.writeBytes(json.toArray());
        binaries.forEach((id, pdu) -> {
            body.writeBytes(("\r\n--" + boundary + "\r\nContent-Type: application/vnd.3gpp.ngap\r\nContent-Id: " + id
                            + "\r\n\r\n")
                    .getBytes(UTF_8));
            body.writeBytes(pdu.toArray());
        });
        body.writeBytes(("\r\n--" + boundary + "--\r\n").getBytes(UTF_8));
        return message.withBody(
                "multipart/related; boundary=" + boundary + "; type=\"" + Namf.JSON + "\"",
                Octets.of(body.toByteArray()));
    }

    /** Takes the parts in any order, and throws {@link IllegalArgumentException} if there is no JSON among them. */
    public static Multipart read(HttpMessage message) {
        String type = message.header("content-type").orElse("");
        if (!type.toLowerCase(Locale.ROOT).startsWith("multipart/related")) {
            throw new IllegalArgumentException("the Content-Type must be multipart/related");
        }
        MimeTokenStream stream = new MimeTokenStream(LIMITS);
        stream.setRecursionMode(RecursionMode.M_NO_RECURSE);
        stream.parseHeadless(new ByteArrayInputStream(message.body().toArray()), type);
        try {
            return read(stream);
        } catch (IOException | MimeException e) {
            throw new IllegalArgumentException("the multipart body is malformed", e);
        }
    }

    private static Multipart read(MimeTokenStream stream) throws IOException, MimeException {
        Octets json = null;
        Map<String, Octets> binaries = new HashMap<>();
        String id = "";
        int parts = 0;
        for (EntityState state = stream.getState(); state != EntityState.T_END_OF_STREAM; state = stream.next()) {
            if (state == EntityState.T_START_BODYPART) {
                id = "";
                if (++parts > MAX_PARTS) {
                    throw new IllegalArgumentException("the body has more than " + MAX_PARTS + " parts");
                }
            } else if (state == EntityState.T_FIELD) {
                Field field = stream.getField();
                id = field.getName().equalsIgnoreCase("Content-Id") ? bare(field.getBody()) : id;
            } else if (state == EntityState.T_BODY) {
                Octets content = Octets.of(stream.getDecodedInputStream().readAllBytes());
                if (json == null && stream.getBodyDescriptor().getMimeType().equalsIgnoreCase(Namf.JSON)) {
                    json = content;
                } else {
                    binaries.put(id, content);
                }
            }
        }
        return new Multipart(Namf.required(json, "the JSON part"), binaries);
    }

    private static String bare(String id) {
        return id.strip().replaceFirst("^<(.*)>$", "$1");
    }
}
