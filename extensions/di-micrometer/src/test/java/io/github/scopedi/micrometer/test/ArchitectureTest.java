package io.github.scopedi.micrometer.test;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    @Test
    void noClassReadsAnInternalPackageOfAnotherModule() {
        noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("io.github.scopedi..internal..")
                        .and(resideOutsideOfPackage("io.github.scopedi.micrometer..")))
                .check(new ClassFileImporter().importPath("target/classes"));
    }
}
