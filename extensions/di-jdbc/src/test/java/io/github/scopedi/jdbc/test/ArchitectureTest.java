package io.github.scopedi.jdbc.test;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses MODULE = new ClassFileImporter().importPath("target/classes");

    @Test
    void theModuleUsesOnlyTheJdkAndThePublicApiAndSpiOfTheCore() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "javax.sql",
                        "jakarta.inject",
                        "org.jspecify.annotations",
                        "io.github.scopedi",
                        "io.github.scopedi.spi",
                        "io.github.scopedi.jdbc..")
                .check(MODULE);
    }

    @Test
    void theModulesPackageHasNoFurtherPublicTypes() {
        assertThat(MODULE)
                .filteredOn(type -> type.getPackageName().equals("io.github.scopedi.jdbc"))
                .filteredOn(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .filteredOn(JavaClass::isTopLevelClass)
                .extracting(JavaClass::getSimpleName)
                .containsExactlyInAnyOrder("JdbcModule", "CommitInDoubtException");
    }
}
