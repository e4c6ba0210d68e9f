package io.github.scopedi.jaxrs.suite;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final String ROOT = "io.github.scopedi.jaxrs";
    private static final JavaClasses ALL = new ClassFileImporter().importPath("target/classes");

    @Test
    void theRoomsFormNoCycle() {
        slices().matching(ROOT + ".internal.(*)").should().beFreeOfCycles().check(ALL);
        noClasses()
                .that()
                .resideInAPackage("..model")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.github.scopedi", "..bridge")
                .check(ALL);
    }

    @ParameterizedTest
    @CsvSource({"jersey, org.glassfish..", "resteasy, org.jboss.."})
    void onlyAnEnginesOwnRoomKnowsIt(String room, String engine) {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + ".internal." + room)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(engine)
                .check(ALL);
    }

    @Test
    void noClassReadsAnInternalPackageOfAnotherModule() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.github.scopedi.internal..", "io.github.scopedi.servlet.internal..")
                .check(ALL);
    }
}
