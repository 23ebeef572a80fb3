package org.cellbroadcast.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.cellbroadcast.testing.Jar;
import org.cellbroadcast.text.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Compares what the jar says that it holds with what it holds. */
@Tag("system")
class BillOfMaterialsIT {
    private static final String LIBRARIES = "BOOT-INF/lib/";
    private static final String NOTICES = "META-INF/notices/";

    private JarFile jar;

    @BeforeEach
    void open() throws IOException {
        jar = new JarFile(Jar.BUILT.toFile());
    }

    @AfterEach
    void close() throws IOException {
        jar.close();
    }

    private byte[] read(String name) throws IOException {
        assertThat(jar.getEntry(name)).as(name).isNotNull();
        return jar.getInputStream(jar.getEntry(name)).readAllBytes();
    }

    private List<String> libraries() {
        return jar.stream()
                .map(ZipEntry::getName)
                .filter(name -> name.startsWith(LIBRARIES) && name.endsWith(".jar"))
                .map(name -> name.substring(LIBRARIES.length()))
                .toList();
    }

    /** CycloneDX's own, with the two that it refers to, all from the class path. */
    private static Schema schema() {
        return SchemaRegistry.withDefaultDialect(
                        SpecificationVersion.DRAFT_7,
                        registry -> registry.schemaIdResolvers(
                                ids -> ids.mapPrefix("http://cyclonedx.org/schema/", "classpath:")))
                .getSchema(SchemaLocation.of("http://cyclonedx.org/schema/bom-1.6.schema.json"));
    }

    @Test
    void theBillOfMaterialsIsValidCycloneDxAndNamesEachLibraryAndNoneOfTheTests() throws IOException {
        JsonNode bill =
                Json.MAPPER.readTree(read(jar.getManifest().getMainAttributes().getValue("Sbom-Location")));
        List<String> named = bill.path("components")
                .valueStream()
                .map(it -> it.path("name").asString() + "-" + it.path("version").asString() + ".jar")
                .toList();

        assertThat(schema().validate(bill)).isEmpty();
        assertThat(schema().validate(((ObjectNode) bill.deepCopy()).put("bomFormat", "other")))
                .isNotEmpty();
        assertThat(named).hasSizeGreaterThan(100).containsAll(libraries()).noneMatch(name -> name.startsWith("junit-"));
        assertThat(bill.findValuesAsString("purl"))
                .anyMatch(it -> it.startsWith("pkg:npm/leaflet@"))
                .anyMatch(it -> it.startsWith("pkg:maven/org.postgresql/postgresql@"));
    }

    @Test
    void eachLibraryIsListedWithALicenceAndItsOwnNoticesAreCopied() throws IOException {
        String list = new String(read(NOTICES + "THIRD-PARTY.txt"), UTF_8);
        Map<String, String> listed = Pattern.compile("(?m)^\\S+:(\\S+):(\\S+).*\\n {4}\\S")
                .matcher(list)
                .results()
                .collect(toMap(it -> it.group(1) + "-" + it.group(2) + ".jar", it -> it.group(1)));
        // Spring Boot's plugin adds its tools, which are no dependency and bear their own notices.
        List<String> others = libraries().stream()
                .filter(name -> !name.matches("(cbc|spring-boot-jarmode)-.*"))
                .toList();
        assertThat(listed.keySet()).containsAll(others);
        assertThat(list).contains("leaflet", "Natural Earth", "PostgreSQL Licence");

        int copied = 0;
        for (String library : others) {
            try (ZipInputStream files = new ZipInputStream(new ByteArrayInputStream(read(LIBRARIES + library)))) {
                for (ZipEntry file = files.getNextEntry(); file != null; file = files.getNextEntry()) {
                    if (file.getName().matches("(?i).*(licen[sc]e|notice|copying)[^/]*(?<!\\.class)")) {
                        assertThat(read(NOTICES + listed.get(library) + "-jar/" + file.getName()))
                                .isEqualTo(files.readAllBytes());
                        copied++;
                    }
                }
            }
        }
        assertThat(copied).isGreaterThan(100);
    }
}
