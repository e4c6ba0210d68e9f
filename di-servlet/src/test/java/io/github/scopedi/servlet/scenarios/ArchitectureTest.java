package io.github.scopedi.servlet.scenarios;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "io.github.scopedi.servlet";
    private static final String CLASSES = "target/classes";
    private static final JavaClasses ALL = new ClassFileImporter().importPath(CLASSES);

    @Test
    void thePackagesFormNoCycle() {
        slices().matching(ROOT + ".internal.(*)").should().beFreeOfCycles().check(ALL);
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..internal.request", "..internal.commit", "..internal.routes", "..internal.session")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.setup", "..internal.inspector")
                .check(ALL);
    }

    @Test
    void theServerAdaptersKnowNoContainerAndNoLifecycle() {
        classes()
                .that()
                .resideInAPackage("..internal.server")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "java..",
                        "jakarta.servlet..",
                        "org.jspecify..",
                        "..internal.server",
                        ROOT + ".internal.errors")
                .check(ALL);
    }
}
