package org.cellbroadcast.cbs;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pages of a message and their coding. */
public record Content(DataCodingScheme coding, List<Page> pages) {
    public static final int MAX_PAGES = 15;

    private static final int ENTRY = Page.SIZE + 1;

    /** What a handset makes of the pages. */
    public record Reading(@Nullable String language, List<String> pages) {
        public String text() {
            return String.join("", pages);
        }
    }

    public Content {
        if (pages.isEmpty() || pages.size() > MAX_PAGES) {
            throw new IllegalArgumentException("a message has 1 to " + MAX_PAGES + " pages, not " + pages.size());
        }
        pages = List.copyOf(pages);
    }

    /** Cuts ready-made octets into pages and fills the last with zeros. */
    public static Content ofData(DataCodingScheme coding, Octets data) {
        if (data.length() == 0 || data.length() > MAX_PAGES * Page.SIZE) {
            throw new IllegalArgumentException(
                    "the data has " + data.length() + " octets; 1 to " + MAX_PAGES * Page.SIZE + " fit");
        }
        List<Page> pages = new ArrayList<>();
        for (int from = 0; from < data.length(); from += Page.SIZE) {
            Octets part = data.slice(from, Math.min(data.length(), from + Page.SIZE));
            pages.add(new Page(Octets.of(Arrays.copyOf(part.toArray(), Page.SIZE)), part.length()));
        }
        return new Content(coding, pages);
    }

    /** Reads CB Data (TS 23.041 9.4.2.2.5): a page count, then each page followed by its length. */
    public static Content fromCbData(DataCodingScheme coding, Octets data) {
        int count = data.length() == 0 ? 0 : data.at(0);
        if (data.length() != 1 + count * ENTRY) {
            throw new IllegalArgumentException(
                    "CB data of " + count + " pages has " + (1 + count * ENTRY) + " octets, not " + data.length());
        }
        List<Page> pages = new ArrayList<>();
        for (int from = 1; from < data.length(); from += ENTRY) {
            pages.add(new Page(data.slice(from, from + Page.SIZE), data.at(from + Page.SIZE)));
        }
        return new Content(coding, pages);
    }

    public Octets toCbData() {
        ByteBuffer data = ByteBuffer.allocate(1 + pages.size() * ENTRY).put((byte) pages.size());
        pages.forEach(page -> data.put(page.octets().toArray()).put((byte) page.used()));
        return Octets.of(data.array());
    }

    /** The used octets of all pages. */
    public Octets data() {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        pages.forEach(page -> data.writeBytes(page.content().toArray()));
        return Octets.of(data.toByteArray());
    }

    /** Decodes as Android does: each page alone, less its language prefix and trailing CRs. Empty for binary data. */
    public Optional<Reading> read() {
        if (coding.alphabet() == DataCodingScheme.Alphabet.DATA) {
            return Optional.empty();
        }
        String language = coding.language();
        List<String> texts = new ArrayList<>();
        for (Page page : pages) {
            Octets octets = page.content();
            boolean prefixed = coding.hasLanguagePrefix() && octets.length() >= 2;
            if (prefixed) {
                language = Gsm7.unpack(octets.slice(0, 2));
            }
            String text;
            if (coding.alphabet() == DataCodingScheme.Alphabet.GSM7) {
                text = Gsm7.unpack(octets);
                text = prefixed ? text.substring(Math.min(3, text.length())) : text;
            } else {
                Octets units = octets.slice(prefixed ? 2 : 0, octets.length() & ~1);
                text = new String(units.toArray(), StandardCharsets.UTF_16BE);
            }
            texts.add(text.replaceFirst("\r+\\z", ""));
        }
        return Optional.of(new Reading(language, List.copyOf(texts)));
    }
}
