package org.cellbroadcast.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes small workbooks. */
final class Workbooks {
    private Workbooks() {}

    static String row(String... texts) {
        return Arrays.stream(texts)
                .map(text -> "<c t='inlineStr'><is><t>" + text + "</t></is></c>")
                .collect(joining("", "<row>", "</row>"));
    }

    /** Style 1 is a date and style 2 has three digits. The arguments are each sheet's name and rows in turn. */
    static byte[] workbook(String... sheets) {
        Map<String, String> parts = new HashMap<>();
        StringBuilder listed = new StringBuilder();
        StringBuilder related = new StringBuilder();
        for (int i = 0; i < sheets.length; i += 2) {
            listed.append("<sheet name='%s' r:id='r%d'/>".formatted(sheets[i], i));
            related.append("<Relationship Id='r%d' Target='sheet%d.xml'/>".formatted(i, i));
            parts.put("xl/sheet" + i + ".xml", "<worksheet><sheetData>" + sheets[i + 1] + "</sheetData></worksheet>");
        }
        String type = "ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.";
        parts.put(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/styles.xml' " + type + "styles+xml'/>"
                        + "<Override PartName='/xl/texts.xml' " + type + "sharedStrings+xml'/></Types>");
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>" + "<sheets>"
                        + listed + "</sheets><calcPr fullCalcOnLoad='1'/></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + related + "</Relationships>");
        parts.put("xl/texts.xml", "<sst><si><r><t>Höhe</t></r><r><t> 1</t></r></si></sst>");
        parts.put(
                "xl/styles.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts>"
                        + "<cellXfs><xf numFmtId='0'/><xf numFmtId='16'/><xf numFmtId='164'/></cellXfs></styleSheet>");
        parts.put("xl/media/logo.png", "\u0089PNG");
        return zip(parts);
    }

    static byte[] zip(Map<String, String> parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
