package org.cellbroadcast.server;

import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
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
    private static final String WARNINGS = "org.cellbroadcast.warnings";
    private static final String CORE = "time cbs area warning delivery";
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

    /** So the features outside can use only the requests, views and ways in of the package itself. */
    @ParameterizedTest
    @CsvSource({
        "rest, rest",
        "change, change rest",
        "dispatch, dispatch change",
        "store, store dispatch change rest",
        "approval, approval store change"
    })
    void aPartOfWarningsIsUsedOnlyByTheseParts(String part, String users) {
        classes()
                .that()
                .resideInAPackage(WARNINGS + "." + part)
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAnyPackage(Stream.of(users.split(" "))
                        .map(name -> WARNINGS + "." + name)
                        .toArray(String[]::new))
                .check(ALL);
    }

    @Test
    void sqlAndRowsStayInTheStore() {
        noClasses()
                .that()
                .resideInAPackage(WARNINGS + "..")
                .and()
                .resideOutsideOfPackage(WARNINGS + ".store")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "org.springframework.jdbc..")
                .check(ALL);
        classes()
                .that()
                .haveNameMatching(WARNINGS + "\\..*(Row|Repository)")
                .should()
                .bePackagePrivate()
                .check(ALL);
    }

    /** The writer takes only a clearance, which only the gate can make. */
    @ParameterizedTest
    @CsvSource({"store.WarningStore, save.*", "dispatch.Dispatcher, offerOnCommit"})
    void nothingIsStoredOrSentButByTheWriter(String owner, String names) {
        methods()
                .that()
                .areDeclaredIn(WARNINGS + "." + owner)
                .and()
                .haveNameMatching(names)
                .should()
                .onlyBeCalled()
                .byClassesThat(name(WARNINGS + ".change.ChangeWriter"))
                .check(ALL);
    }

    @Test
    void theGateNeverSeesARequest() {
        noClasses()
                .that()
                .haveFullyQualifiedName(WARNINGS + ".change.Gate")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*(Request|Submission|ResolvedCancel|Draft)")
                .orShould()
                .callMethod(WARNINGS + ".change.Plan", "request")
                .check(ALL);
    }

    private static Stream<String> ours(String names) {
        return Stream.of(names.split(" ")).map(name -> "org.cellbroadcast." + name + "..");
    }
}
