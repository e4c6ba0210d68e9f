package io.github.scopedi.test;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.scopedi.Resolver;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.github.scopedi");

    @Test
    void dataMovesOneWayFromWiringThroughThePlanToTheRuntime() {
        noClasses()
                .that()
                .resideInAPackage("..errors")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..wiring", "..plan", "..internal.runtime")
                .check(CORE);
        noClasses()
                .that()
                .resideInAPackage("..wiring")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..plan", "..internal.runtime")
                .check(CORE);
        noClasses()
                .that()
                .resideInAPackage("..plan")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal.runtime")
                .check(CORE);
    }

    @Test
    void onlyWiringReflects() {
        Set<String> harmless =
                Set.of("equals", "isInstance", "isAssignableFrom", "getName", "getSimpleName", "getTypeName");
        noClasses()
                .that()
                .resideOutsideOfPackage("..wiring")
                .should()
                .accessTargetWhere(describe(
                        "it reflects",
                        access -> !harmless.contains(access.getName())
                                && (access.getTargetOwner().getPackageName().equals("java.lang.reflect")
                                        || access.getTargetOwner().isEquivalentTo(Class.class))))
                .check(CORE);
    }

    @Test
    void thePlanRunsNoFactoryOrHook() {
        Set<String> runners = Set.of(
                "Factory.create",
                "Action.run",
                "FailureAction.run",
                "Initializer.init",
                "Recipe.make",
                "Recipe.inject",
                "Recipe.postConstruct",
                "Site.invoke");
        noClasses()
                .that()
                .resideInAPackage("..plan")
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
                .and()
                .doNotHaveName("qualifier")
                .should()
                .haveRawType(Object.class)
                .check(CORE);
    }

    @Test
    void noStaticOrThreadLocalHoldsAContainer() {
        noClasses()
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
                                || type.isAssignableTo(ClassValue.class)))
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

    /** What is listed there is released: a line may be added, but never changed or removed. */
    @Test
    void thePublicApiIsTheReleasedOne() throws IOException {
        SortedSet<String> api = new TreeSet<>();
        for (JavaClass type : CORE) {
            Class<?> real = type.reflect();
            if (!type.getPackageName().contains(".internal") && Modifier.isPublic(real.getModifiers())) {
                api.add(real.getName());
                Stream.of(real.getDeclaredConstructors(), real.getDeclaredMethods(), real.getDeclaredFields())
                        .flatMap(Arrays::stream)
                        .filter(member -> !member.isSynthetic()
                                && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                        .forEach(member -> api.add(real.getName() + ": "
                                + (member instanceof Executable call ? call.toGenericString() : member)
                                        .toString()
                                        .replaceAll("([a-z]+\\.)+(?=[A-Z])", "")));
            }
        }
        Golden.check("api.txt", String.join("\n", api).replace("io.github.scopedi.", "") + "\n");
    }
}
