package org.cellbroadcast.cbs;

import java.nio.ByteBuffer;

/** The CBS message of the UMTS air interface (TS 23.041 9.4.2.2). Unlike GSM it puts the identifier first. */
public record UmtsMessage(MessageKey key, Content content) {
    private static final int CBS_MESSAGE = 1;
    private static final int HEADER = 6;

    public Octets encode() {
        return encode(key, content.coding(), content.toCbData());
    }

    /** For a node that passes CB data on without reading it. */
    public static Octets encode(MessageKey key, DataCodingScheme coding, Octets data) {
        return Octets.of(ByteBuffer.allocate(HEADER + data.length())
                .put((byte) CBS_MESSAGE)
                .putShort((short) key.identifier().value())
                .putShort((short) key.serial().value())
                .put((byte) coding.value())
                .put(data.toArray())
                .array());
    }

    public static UmtsMessage decode(Octets octets) {
        if (octets.length() <= HEADER || octets.at(0) != CBS_MESSAGE) {
            throw new IllegalArgumentException("a UMTS CBS message starts with 01, MI, SN and DCS, then has CB data");
        }
        return new UmtsMessage(
                MessageKey.of(octets.uint16At(1), octets.uint16At(3)),
                Content.fromCbData(new DataCodingScheme(octets.at(5)), octets.slice(HEADER, octets.length())));
    }
}
