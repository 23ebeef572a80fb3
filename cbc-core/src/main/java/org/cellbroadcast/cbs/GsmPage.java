package org.cellbroadcast.cbs;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One 88-octet page on the GSM air interface (TS 23.041 9.4.1.2). It has no length octet, so all of it is read. */
public record GsmPage(MessageKey key, DataCodingScheme coding, int number, int total, Octets octets) {
    public static final int SIZE = 88;

    private static final int HEADER = SIZE - Page.SIZE;

    public GsmPage {
        if (number < 1 || number > total || total > Content.MAX_PAGES) {
            throw new IllegalArgumentException("there is no page " + number + " of " + total);
        }
    }

    public static List<GsmPage> of(MessageKey key, Content content) {
        int total = content.pages().size();
        return IntStream.range(0, total)
                .mapToObj(i -> new GsmPage(
                        key,
                        content.coding(),
                        i + 1,
                        total,
                        content.pages().get(i).octets()))
                .toList();
    }

    /** The content of pages of one message, in the order of their numbers. */
    public static Content join(Collection<GsmPage> pages) {
        return new Content(
                pages.iterator().next().coding(),
                pages.stream()
                        .sorted(Comparator.comparingInt(GsmPage::number))
                        .map(page -> new Page(page.octets(), Page.SIZE))
                        .toList());
    }

    public Octets encode() {
        return Octets.of(ByteBuffer.allocate(SIZE)
                .putShort((short) key.serial().value())
                .putShort((short) key.identifier().value())
                .put((byte) coding.value())
                .put((byte) (number << 4 | total))
                .put(octets.toArray())
                .array());
    }

    public static GsmPage decode(Octets octets) {
        if (octets.length() != SIZE) {
            throw new IllegalArgumentException("a GSM page has " + SIZE + " octets, not " + octets.length());
        }
        int number = octets.at(5) >> 4;
        int total = octets.at(5) & 0xF;
        // 9.4.1.2.4: 0000 in either field means a message of one page.
        boolean single = number == 0 || total == 0;
        return new GsmPage(
                MessageKey.of(octets.uint16At(2), octets.uint16At(0)),
                new DataCodingScheme(octets.at(4)),
                single ? 1 : number,
                single ? 1 : total,
                octets.slice(HEADER, SIZE));
    }
}
