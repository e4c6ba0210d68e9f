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
    void thePackagesFormNoCycle() {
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
    void onlyItsOwnPackageDependsOnAnImplementation(String own, String implementation) {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + ".internal." + own)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(implementation)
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
