package org.cellbroadcast.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.cellbroadcast");
    private static final String CORE = "cbs area warning delivery";
    private static final String NETWORK = "aper pws transport http2 sbcap ngap n50 controller cbsp sabp";

    @ParameterizedTest
    @CsvSource({
        CORE + ", " + CORE + ", org.locationtech",
        NETWORK + ", " + CORE + " " + NETWORK
                + ", io.netty tools.jackson com.fasterxml com.sun.nio javax.net jdk.net org.apache.james",
        "sim, " + CORE + " " + NETWORK + " sim, io.netty tools.jackson com.fasterxml picocli com.sun.net"
    })
    void aModuleUsesOnlyThoseBelowItAndItsOwnLibraries(String own, String below, String libraries) {
        String[] allowed = Stream.concat(
                        ours(below),
                        Stream.of(("java org.jspecify " + libraries).split(" ")).map(name -> name + ".."))
                .toArray(String[]::new);

        classes()
                .that()
                .resideInAnyPackage(ours(own).toArray(String[]::new))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .check(ALL);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.cellbroadcast.(**)").should().beFreeOfCycles().check(ALL);
    }

    private static Stream<String> ours(String names) {
        return Stream.of(names.split(" ")).map(name -> "org.cellbroadcast." + name + "..");
    }
}
