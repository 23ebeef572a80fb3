package org.cellbroadcast.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class ZipUploadTest {
    private static final int CHECKSUM = 16;
    private static final int INFLATED_SIZE = 24;

    @Test
    void anArchiveAtItsLimitsIsReadAndItsFileIsRemovedOnClose() throws IOException {
        Path file;
        try (ZipUpload upload = read(zip(2, 1 << 19))) {
            file = upload.file();
            assertThat(upload.names()).containsExactly("folder/0", "folder/1");
            assertThat(upload.open("folder/1").readAllBytes()).hasSize(1 << 19);
        }
        assertThat(file).doesNotExist();
    }

    @Test
    void tooManyEntriesAreRefused() {
        assertThatThrownBy(() -> read(zip(3, 1)))
                .isInstanceOf(ZipUpload.TooLarge.class)
                .hasMessageContaining("more than 2 entries");
    }

    @Test
    void theRealSizeCountsAndNotTheStatedOne() {
        assertThatThrownBy(() -> read(withDirectoryField(zip(1, 2 << 20), INFLATED_SIZE, 10)))
                .isInstanceOf(ZipUpload.TooLarge.class)
                .hasMessageContaining("more than 1 MiB");
    }

    @Test
    void aDamagedArchiveIsRefused() {
        assertThatThrownBy(() -> read(Arrays.copyOf(zip(1, 100), 60))).hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(withDirectoryField(zip(1, 100), CHECKSUM, 1)))
                .hasMessageContaining("checksum");
    }

    private static ZipUpload read(byte[] zip) throws IOException {
        return ZipUpload.read(new ByteArrayInputStream(zip), 2, 1 << 20);
    }

    private static byte[] withDirectoryField(byte[] zip, int offset, int value) {
        int entry = new String(zip, ISO_8859_1).indexOf("PK\1\2");
        return ByteBuffer.wrap(zip)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(entry + offset, value)
                .array();
    }

    private static byte[] zip(int entries, int bytesEach) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < entries; i++) {
                zip.putNextEntry(new ZipEntry("folder/" + i));
                zip.write(new byte[bytesEach]);
            }
        }
        return bytes.toByteArray();
    }
}
