package io.github.scopedi.compatibility;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.ClassFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.model.JApiField;
import japicmp.model.JApiMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javassist.CtClass;
import javassist.CtField;
import javassist.Modifier;
import javassist.NotFoundException;
import javassist.bytecode.AnnotationDefaultAttribute;

/** Compares two jars of a library with japicmp, under the rules of the compatibility promise in CONTRIBUTING.md. */
final class ApiComparison {
    /** Users must not implement these interfaces, so a new abstract method breaks nobody. {@code Def} is sealed. */
    private static final Set<String> MAY_GAIN_METHODS = Set.of(
            "io.github.scopedi.Binder",
            "io.github.scopedi.Container",
            "io.github.scopedi.Def",
            "io.github.scopedi.DependencyGraph",
            "io.github.scopedi.Resolver");

    private static final Set<JApiCompatibilityChangeType> GAINED_METHOD = EnumSet.of(
            JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE,
            JApiCompatibilityChangeType.METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE);

    /** One build of a library, with the class path on which the supertypes of its classes are found. */
    record Library(Path jar, List<Path> classPath) {}

    private final List<JApiClass> classes;

    ApiComparison(Library released, Library current) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(
                released.classPath().stream().map(Path::toString).toList());
        options.setNewClassPath(current.classPath().stream().map(Path::toString).toList());
        ClassFilter internal = type -> type.getName().contains(".internal.");
        options.getFilters().getExcludes().add(internal);
        classes = new JarArchiveComparator(options)
                        .compare(
                                new JApiCmpArchive(released.jar().toFile(), "released"),
                                new JApiCmpArchive(current.jar().toFile(), "current"))
                        .stream()
                        .filter(type -> type.getOldClass()
                                .filter(ApiComparison::isVisibleToUsers)
                                .isPresent())
                        .toList();
    }

    /** Returns the names of the released classes that were compared. */
    List<String> releasedClasses() {
        return classes.stream().map(JApiClass::getFullyQualifiedName).toList();
    }

    /** Returns a line for each change that breaks binary or source compatibility. */
    List<String> breaks() {
        List<String> breaks = new ArrayList<>();
        for (JApiClass type : classes) {
            for (Part part : partsOf(type)) {
                part.element().getCompatibilityChanges().stream()
                        .filter(change -> isBreak(type, change))
                        .forEach(change -> breaks.add(part.name() + ": " + change.getType()));
            }
            type.getFields().stream()
                    .filter(ApiComparison::constantChanged)
                    .forEach(field -> breaks.add(
                            type.getFullyQualifiedName() + "." + field.getName() + ": CONSTANT_VALUE_CHANGED"));
        }
        return breaks;
    }

    /** A class, or an element of a class, on which japicmp records changes. */
    private record Part(String name, JApiCompatibility element) {}

    private static List<Part> partsOf(JApiClass type) {
        String name = type.getFullyQualifiedName();
        List<Part> parts = new ArrayList<>(List.of(new Part(name, type), new Part(name, type.getSuperclass())));
        type.getInterfaces().forEach(implemented -> parts.add(new Part(name, implemented)));
        type.getGenericTemplates().forEach(variable -> parts.add(new Part(name, variable)));
        type.getFields().forEach(field -> parts.add(new Part(name + "." + field.getName(), field)));
        type.getConstructors().forEach(constructor -> {
            parts.add(new Part(name + ".<init>", constructor));
            constructor.getParameters().forEach(parameter -> parts.add(new Part(name + ".<init>", parameter)));
        });
        for (JApiMethod method : type.getMethods()) {
            if (isNewOptionalElement(method)) {
                continue;
            }
            String methodName = name + "." + method.getName();
            parts.add(new Part(methodName, method));
            parts.add(new Part(methodName, method.getReturnType()));
            method.getParameters().forEach(parameter -> parts.add(new Part(methodName, parameter)));
        }
        return parts;
    }

    /** japicmp takes a public class for API even when the class that encloses it is package-private. */
    private static boolean isVisibleToUsers(CtClass type) {
        try {
            CtClass enclosing = type.getDeclaringClass();
            return isApi(type.getModifiers()) && (enclosing == null || isVisibleToUsers(enclosing));
        } catch (NotFoundException e) {
            throw new IllegalStateException("The class that encloses " + type.getName() + " is missing.", e);
        }
    }

    private static boolean isApi(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    /** japicmp takes a new element of an annotation for an abstract method, even when the element has a default value. */
    private static boolean isNewOptionalElement(JApiMethod method) {
        return method.getOldMethod().isEmpty()
                && method.getNewMethod()
                        .map(added -> added.getMethodInfo2().getAttribute(AnnotationDefaultAttribute.tag))
                        .isPresent();
    }

    private static boolean isBreak(JApiClass type, JApiCompatibilityChange change) {
        boolean allowed =
                MAY_GAIN_METHODS.contains(type.getFullyQualifiedName()) && GAINED_METHOD.contains(change.getType());
        return !allowed && !(change.isBinaryCompatible() && change.isSourceCompatible());
    }

    /** The compiler copies a constant into the user's classes, so its value must stay. japicmp compares no values. */
    private static boolean constantChanged(JApiField field) {
        Optional<Object> released = field.getOldFieldOptional()
                .filter(old -> isApi(old.getModifiers()))
                .map(CtField::getConstantValue);
        return released.isPresent()
                && field.getNewFieldOptional().isPresent()
                && !released.equals(field.getNewFieldOptional().map(CtField::getConstantValue));
    }
}
