package org.cellbroadcast.cells;

import com.fasterxml.aalto.UncheckedStreamException;
import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.cellbroadcast.text.ZipUpload;
import org.cellbroadcast.web.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * Goes through the XML of a workbook before fastexcel does, which has no limits of its own: a cell in column ZZZZZZ, or
 * one that names the two billionth shared text, has it fill the heap. Any part may be a sheet, so all are checked.
 */
final class WorkbookLimits {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_SHEETS = 256;
    private static final int MAX_COLUMNS = 16_384;
    private static final int MAX_ROW_BYTES = 2 << 20;
    private static final int MAX_NUMBER_CHARS = 64;
    /** The library makes each row as wide as the widest so far, and looks each cell up in every array formula. */
    private static final long MAX_GRID = 500_000_000;

    private static final int HEAP_BYTES_PER_ITEM = 80;
    /** The library keeps these in memory, as it does the shared texts and shared formulas. */
    private static final Set<String> KEPT = Set.of("sheet", "Relationship", "xf", "numFmt");

    private final long mostKept = Runtime.getRuntime().maxMemory() / 4;
    private final StringBuilder number = new StringBuilder();
    private long kept;
    private long grid;
    private int sheets;
    private int rows;
    private long sharedTexts;
    private long highestSharedText = -1;
    private boolean styled;
    private boolean uncalculated;

    private long bytesOfRow;
    private int depth;
    /** The depths at which the present row or shared text, cell, number and kept text began; 0 outside them. */
    private int rowDepth;

    private int cellDepth;
    private int numberDepth;
    private int keptDepth;
    private String cellType = "";
    private int column;
    private int width;
    private int arrayFormulas;

    private WorkbookLimits() {}

    /**
     * What the check has learnt on its way.
     *
     * @param styled without styles, the library cannot be asked for number formats
     * @param uncalculated the writer asks for all formulas to be worked out when the workbook is opened
     */
    record Traits(boolean styled, boolean uncalculated) {}

    static Traits check(ZipUpload zip) throws IOException {
        // This is the library's parser, so the library stops wherever the check has to.
        XMLInputFactory parsers = new InputFactoryImpl();
        parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        parsers.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        WorkbookLimits limits = new WorkbookLimits();
        for (String name : zip.names()) {
            try (InputStream part = limits.counted(zip.open(name))) {
                limits.checkPart(parsers, part);
            }
        }
        if (limits.highestSharedText >= limits.sharedTexts) {
            throw new IOException("a cell names a text that the workbook lacks");
        }
        return new Traits(limits.styled, limits.uncalculated);
    }

    private InputStream counted(InputStream part) {
        return new FilterInputStream(part) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = in.read(buffer, offset, length);
                bytesOfRow += read;
                refuseIf(bytesOfRow > MAX_ROW_BYTES, "a row or a text of more than 2 MiB");
                return read;
            }
        };
    }

    private void checkPart(XMLInputFactory parsers, InputStream part) throws IOException {
        bytesOfRow = 0;
        depth = rowDepth = cellDepth = numberDepth = keptDepth = width = arrayFormulas = 0;
        try {
            XMLStreamReader xml = parsers.createXMLStreamReader(part);
            while (xml.hasNext()) {
                switch (xml.next()) {
                    case XMLStreamConstants.START_ELEMENT -> start(xml);
                    case XMLStreamConstants.END_ELEMENT -> end();
                    case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA, XMLStreamConstants.SPACE -> text(xml);
                    default -> {}
                }
            }
        } catch (XMLStreamException | UncheckedStreamException notXml) {
            // Pictures and printer settings are parts too. A broken sheet is reported when it is read.
        }
    }

    private void start(XMLStreamReader xml) throws IOException {
        refuseIf(++depth > MAX_DEPTH, "XML that is nested more than " + MAX_DEPTH + " deep");
        String name = xml.getLocalName();
        if (name.equals("row") || name.equals("si")) {
            startRow(name);
        } else if (rowDepth == 0) {
            startOutsideRows(xml, name);
        } else if (name.equals("c")) {
            startCell(xml);
        } else if (name.equals("v") && numberDepth == 0 && (cellType.equals("n") || cellType.equals("s"))) {
            numberDepth = depth;
            number.setLength(0);
        } else if (name.equals("f") && keptDepth == 0 && xml.getAttributeValue(null, "ref") != null) {
            arrayFormulas += "array".equals(xml.getAttributeValue(null, "t")) ? 1 : 0;
            keptDepth = depth;
            keep(2 * HEAP_BYTES_PER_ITEM);
        }
    }

    private void startRow(String name) throws IOException {
        if (rowDepth != 0) {
            throw new IOException("a row stands inside another");
        }
        rowDepth = depth;
        column = 0;
        if (name.equals("si")) {
            sharedTexts++;
            keptDepth = depth;
            keep(HEAP_BYTES_PER_ITEM);
        } else {
            refuseIf(++rows > CellFile.MAX_ROWS, "more than " + CellFile.MAX_ROWS + " rows, with the blank ones");
        }
    }

    private void startOutsideRows(XMLStreamReader xml, String name) {
        bytesOfRow = 0;
        if (KEPT.contains(name)) {
            refuseIf(name.equals("sheet") && ++sheets > MAX_SHEETS, "more than " + MAX_SHEETS + " sheets");
            for (int i = 0; i < xml.getAttributeCount(); i++) {
                keep(2L * xml.getAttributeValue(i).length());
            }
            keep(HEAP_BYTES_PER_ITEM);
        } else if (name.equals("calcPr")) {
            uncalculated |= String.valueOf(xml.getAttributeValue(null, "fullCalcOnLoad"))
                    .matches("1|true");
        } else if (name.equals("Override")) {
            styled |= String.valueOf(xml.getAttributeValue(null, "ContentType")).endsWith("spreadsheetml.styles+xml");
        }
    }

    private void startCell(XMLStreamReader xml) throws IOException {
        if (cellDepth != 0) {
            throw new IOException("a cell stands inside another");
        }
        cellDepth = depth;
        String type = xml.getAttributeValue(null, "t");
        cellType = type == null ? "n" : type;
        column = columnOf(xml.getAttributeValue(null, "r"));
        width = Math.max(width, column);
        grid += arrayFormulas;
    }

    /** It is counted from 1, and a cell without a reference follows the one before it. */
    private int columnOf(@Nullable String reference) throws IOException {
        int found = reference == null ? column + 1 : 0;
        for (int i = 0; reference != null && i < reference.length() && found <= MAX_COLUMNS; i++) {
            char letter = reference.charAt(i);
            if (letter >= 'A' && letter <= 'Z') {
                found = 26 * found + letter - 'A' + 1;
            } else if (letter < '0' || letter > '9') {
                throw new IOException("a cell has a reference that is not like A1");
            }
        }
        refuseIf(found > MAX_COLUMNS, "more than " + MAX_COLUMNS + " columns");
        return found;
    }

    private void text(XMLStreamReader xml) {
        if (keptDepth != 0) {
            keep(2L * xml.getTextLength());
        }
        if (numberDepth != 0) {
            number.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
            refuseIf(number.length() > MAX_NUMBER_CHARS, "a number of more than 64 characters");
        }
    }

    private void end() {
        if (depth == numberDepth && cellType.equals("s") && !number.isEmpty()) {
            highestSharedText = Math.max(highestSharedText, Integer.parseInt(number.toString()));
        }
        if (depth == rowDepth) {
            grid += width;
            bytesOfRow = 0;
            refuseIf(
                    grid > MAX_GRID,
                    "more than 500 million cells; delete empty columns, and paste array formulas as values");
        }
        rowDepth = depth == rowDepth ? 0 : rowDepth;
        cellDepth = depth == cellDepth ? 0 : cellDepth;
        numberDepth = depth == numberDepth ? 0 : numberDepth;
        keptDepth = depth == keptDepth ? 0 : keptDepth;
        depth--;
    }

    private void keep(long bytes) {
        kept += bytes;
        refuseIf(kept > mostKept, "more texts than fit a quarter of this server's heap; save it as CSV, or raise -Xmx");
    }

    private static void refuseIf(boolean past, String what) {
        if (past) {
            throw new ApiException(HttpStatus.CONTENT_TOO_LARGE, "body", "the workbook has " + what);
        }
    }
}
