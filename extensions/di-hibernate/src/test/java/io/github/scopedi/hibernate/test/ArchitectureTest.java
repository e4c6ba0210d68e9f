package io.github.scopedi.hibernate.test;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses MODULE = new ClassFileImporter().importPath("target/classes");

    @Test
    void noClassReadsAnInternalPackageOfAnotherModuleOrOfHibernate() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.github.scopedi..internal..", "org.hibernate..internal..")
                .check(MODULE);
    }

    @Test
    void onlyTheModuleIsPublic() {
        classes().that().arePublic().should().haveSimpleName("HibernateModule").check(MODULE);
    }
}
