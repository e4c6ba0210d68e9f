package io.github.scopedi.test;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.scopedi.Resolver;
import java.lang.reflect.Member;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.github.scopedi");

    private static final List<String> PACKAGES =
            List.of("errors", "types", "wiring", "support", "define", "plan", "diagnostics", "runtime", "monitor");

    private static String[] packagesOf(List<String> packages) {
        return packages.stream()
                .map(name -> "io.github.scopedi.internal." + name)
                .toArray(String[]::new);
    }

    @Test
    void eachInternalPackageDependsOnlyOnThePackagesBeforeIt() {
        classes()
                .that()
                .resideInAPackage("..internal.*..")
                .should()
                .resideInAnyPackage(packagesOf(PACKAGES))
                .check(CORE);
        for (int index = 0; index < PACKAGES.size() - 1; index++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packagesOf(PACKAGES.subList(index, index + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packagesOf(PACKAGES.subList(index + 1, PACKAGES.size())))
                    .check(CORE);
        }
    }

    private static String fileOf(JavaClass type) {
        return type.getName().replaceAll("\\$.*", "");
    }

    @Test
    void onlyWiringReadsMembersAndAnnotationsAndOnlyTypesReadsTypesBesideIt() {
        Set<String> harmless = Set.of("equals", "isInstance", "isAssignableFrom", "isArray", "getName", "getTypeName");
        noClasses()
                .that()
                .resideOutsideOfPackages("..wiring", "..types")
                .should()
                .accessTargetWhere(describe(
                        "it reflects",
                        access -> !harmless.contains(access.getName())
                                && (access.getTargetOwner().getPackageName().equals("java.lang.reflect")
                                        || access.getTargetOwner().isEquivalentTo(Class.class))))
                .check(CORE);
        noClasses()
                .that()
                .resideInAPackage("..internal..")
                .and()
                .resideOutsideOfPackage("..wiring")
                .should()
                .dependOnClassesThat(describe(
                        "are members or annotations",
                        type -> type.isAssignableTo(Member.class)
                                || (type.isAnnotation()
                                        && !type.getPackageName().matches("java.lang|org.jspecify.*"))))
                .check(CORE);
    }

    @Test
    void aNodeHasNoFieldThatOthersCouldChangeAndNoStaticFieldChanges() {
        fields().that()
                .areDeclaredInClassesThat()
                .haveSimpleName("Node")
                .and()
                .areNotPrivate()
                .or()
                .areStatic()
                .should()
                .beFinal()
                .check(CORE);
    }

    @Test
    void noClassWritesTheFieldsOfAnotherFile() {
        noClasses()
                .should()
                .setFieldWhere(describe(
                        "it is in another file",
                        write -> !fileOf(write.getOriginOwner())
                                .equals(fileOf(write.getTarget()
                                        .resolveMember()
                                        .orElseThrow()
                                        .getOwner()))))
                .check(CORE);
    }

    @Test
    void thePlanRunsNoFactoryOrHook() {
        Set<String> runners = Set.of(
                "Factory.create",
                "Action.run",
                "FailureAction.run",
                "Initializer.init",
                "Recipe.create",
                "Recipe.inject",
                "Recipe.postConstruct",
                "InjectionSite.invoke");
        noClasses()
                .that()
                .resideInAnyPackage("..define", "..plan")
                .should()
                .accessTargetWhere(describe(
                        "it runs the user's code",
                        access -> runners.contains(access.getTargetOwner().getSimpleName() + "." + access.getName())))
                .check(CORE);
    }

    @Test
    void wiringHoldsNoObject() {
        noFields()
                .that()
                .areDeclaredInClassesThat()
                .resideInAPackage("..wiring")
                .should()
                .haveRawType(Object.class)
                .check(CORE);
    }

    @Test
    void noStaticHoldsAContainerAndOnlyThreadContextHasAThreadLocal() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.ThreadContext(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(ThreadLocal.class)
                .check(CORE);
        noFields()
                .that()
                .areStatic()
                .should()
                .haveRawType(describe(
                        "a container or a cache",
                        type -> type.isAssignableTo(Resolver.class)
                                || type.isAssignableTo(Map.class)
                                || type.isAssignableTo(ClassValue.class)
                                || type.isAssignableTo(ThreadLocal.class)))
                .check(CORE);
    }

    @Test
    void dependsOnJakartaInjectAlone() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "io.github.scopedi..",
                        "java..",
                        "jakarta.inject",
                        "org.jspecify..",
                        "javax.annotation.processing",
                        "javax.lang.model..",
                        "javax.tools")
                .check(CORE);
    }
}
