package org.cellbroadcast.cells.boundaries;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the properties of a shapefile's records from its .dbf file, which is a dBASE III table. */
final class DbaseTable {
    private static final int HEADER_BYTES = 32;
    private static final int FIELD_BYTES = 32;
    private static final int END_OF_FIELDS = 0x0D;
    private static final Charset LEGACY = Charset.forName("windows-1252");

    /** Code pages by the header's language driver. Those for Western Windows are left out: writers set them blindly. */
    private static final Map<Integer, String> DRIVERS = Map.ofEntries(
            Map.entry(0x01, "437"),
            Map.entry(0x02, "850"),
            Map.entry(0x13, "932"),
            Map.entry(0x26, "866"),
            Map.entry(0x4D, "936"),
            Map.entry(0x4E, "949"),
            Map.entry(0x4F, "950"),
            Map.entry(0x64, "852"),
            Map.entry(0x65, "866"),
            Map.entry(0x7C, "874"),
            Map.entry(0x7D, "1255"),
            Map.entry(0x7E, "1256"),
            Map.entry(0xC8, "1250"),
            Map.entry(0xC9, "1251"),
            Map.entry(0xCA, "1254"),
            Map.entry(0xCB, "1253"),
            Map.entry(0xCC, "1257"));

    private record Field(String name, char type, int offset, int length) {}

    private final InputStream in;
    private final Features features;
    private final Charset charset;
    private final List<Field> fields = new ArrayList<>();
    private final long records;
    private final int recordBytes;

    DbaseTable(InputStream in, @Nullable Charset declared, Features features) throws IOException {
        this.in = in;
        this.features = features;
        ByteBuffer header = take(HEADER_BYTES);
        records = Integer.toUnsignedLong(header.getInt(4));
        recordBytes = Short.toUnsignedInt(header.getShort(10));
        charset = Optional.ofNullable(declared)
                .or(() -> codePage(DRIVERS.getOrDefault(Byte.toUnsignedInt(header.get(29)), "")))
                .orElse(UTF_8);
        ByteBuffer descriptions = take(Math.max(0, Short.toUnsignedInt(header.getShort(8)) - HEADER_BYTES));
        int offset = 1;
        for (int at = 0;
                at + FIELD_BYTES <= descriptions.limit() && descriptions.get(at) != END_OF_FIELDS;
                at += FIELD_BYTES) {
            int length = Byte.toUnsignedInt(descriptions.get(at + 16));
            fields.add(new Field(text(descriptions, at, 11), (char) descriptions.get(at + 11), offset, length));
            offset += length;
        }
        if (offset != recordBytes) {
            throw new IOException("the fields of the .dbf file do not add up to the length of its records");
        }
    }

    /** The charset that a .cpg file names, as in {@code UTF-8}, {@code 1252}, {@code ANSI 1251} or {@code 88591}. */
    static Optional<Charset> codePage(String text) {
        String name = text.strip()
                .replaceFirst("(?i)^(ANSI|OEM|CP|windows)[ _-]?", "")
                .replaceFirst("(?i)^(ISO)?[ _-]?8859[ _-]?|^2859", "ISO-8859-")
                .replaceFirst("(?i)^(65001|UTF.8)$", "UTF-8");
        return Stream.of("windows-" + name, "ms" + name, "cp" + name, name)
                .filter(it -> it.matches("[A-Za-z][\\w-]*") && Charset.isSupported(it))
                .findFirst()
                .map(Charset::forName);
    }

    long records() {
        return records;
    }

    /** The next record's properties, or nothing if it is marked as deleted. */
    Optional<Map<String, String>> next() throws IOException {
        ByteBuffer record = take(recordBytes);
        if (record.get(0) == '*') {
            return Optional.empty();
        }
        Map<String, String> properties = new LinkedHashMap<>();
        for (Field field : fields) {
            String value = switch (field.type()) {
                case 'C' -> text(record, field.offset(), field.length());
                case 'N', 'F' -> Features.wholeNumber(text(record, field.offset(), field.length()));
                default -> "";
            };
            features.addProperty(properties, field.name(), value);
        }
        return Optional.of(properties);
    }

    private String text(ByteBuffer octets, int offset, int most) {
        int length = 0;
        while (length < most && octets.get(offset + length) != 0) {
            length++;
        }
        try {
            return charset.newDecoder()
                    .decode(octets.slice(offset, length))
                    .toString()
                    .strip();
        } catch (CharacterCodingException e) {
            features.notice("Some text in the .dbf file is not " + charset
                    + " and was read as Windows-1252. If names look wrong, name the encoding in a .cpg file.");
            return LEGACY.decode(octets.slice(offset, length)).toString().strip();
        }
    }

    private ByteBuffer take(int count) throws IOException {
        byte[] octets = in.readNBytes(count);
        if (octets.length < count) {
            throw new IOException("the .dbf file ends too early");
        }
        return ByteBuffer.wrap(octets).order(ByteOrder.LITTLE_ENDIAN);
    }
}
