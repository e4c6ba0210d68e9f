package io.github.scopedi.registry;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * Finds the types that one registry lists. They come from three places: the sources that are being compiled, the output
 * folder of a build that compiles only the changed sources, and the class path.
 */
final class TypeFinder {
    private final ProcessingEnvironment environment;
    private final Elements elements;
    private final CompilerFiles files;
    private final RegistryRequest request;
    private final Set<TypeElement> sources;
    private final Set<String> sourceNames = new HashSet<>();
    private final boolean hasSourcePath;

    /** The classes in the output folder for which it is unknown whether the source was deleted or is only unchanged. */
    private final SortedSet<String> doubtful = new TreeSet<>();

    TypeFinder(ProcessingEnvironment environment, RegistryRequest request, Set<TypeElement> sources) {
        this.environment = environment;
        this.elements = environment.getElementUtils();
        this.files = new CompilerFiles(environment);
        this.request = request;
        this.sources = sources;
        sources.forEach(type -> sourceNames.add(nameOf(type)));
        this.hasSourcePath = sourceNames.stream().anyMatch(name -> files.sourceOf(name) != null);
    }

    /** Returns the public types by their names, or null after reporting a package that does not exist. */
    @Nullable
    SortedMap<String, TypeElement> find() {
        SortedMap<String, TypeElement> found = new TreeMap<>();
        boolean allExist = true;
        for (String root : request.packages()) {
            List<TypeElement> types = typesUnder(root);
            allExist &= requireSome(types, root);
            types.forEach(type -> addWithNested(type, found));
        }
        for (String root : request.excluded()) {
            if (!found.values().removeIf(type -> isWithin(packageOf(type), root))) {
                allExist &= requireSome(typesUnder(root), root);
            }
            doubtful.removeIf(name -> isWithin(name, root));
        }
        found.remove(request.className());
        doubtful.removeAll(found.keySet());
        if (!doubtful.isEmpty()) {
            request.report(
                    environment,
                    Diagnostic.Kind.WARNING,
                    "the registry does not list " + doubtful + ". These classes are in the output folder but are not"
                            + " being compiled, and without -sourcepath they cannot be told from deleted classes."
                            + " Run a clean build.");
        }
        return allExist ? found : null;
    }

    private boolean requireSome(List<TypeElement> types, String root) {
        if (types.isEmpty()) {
            request.report(
                    environment,
                    Diagnostic.Kind.ERROR,
                    "the package \"" + root + "\" does not exist or has no classes;"
                            + " check its spelling, and list each sub-package of a library separately");
        }
        return !types.isEmpty();
    }

    private List<TypeElement> typesUnder(String root) {
        List<TypeElement> own = new ArrayList<>();
        sources.stream().filter(type -> isWithin(packageOf(type), root)).forEach(own::add);
        own.addAll(unchangedTypesUnder(root));

        Map<String, TypeElement> oneOfEachPackage = new TreeMap<>();
        own.forEach(type -> oneOfEachPackage.putIfAbsent(packageOf(type), type));
        List<TypeElement> others = new ArrayList<>();
        if (!oneOfEachPackage.containsKey(root)) {
            others.addAll(typesOf(root));
        }
        oneOfEachPackage.values().forEach(type -> others.addAll(classPathTypesBeside(type)));

        List<TypeElement> all = new ArrayList<>(own);
        all.addAll(others);
        if (!own.isEmpty()) {
            all.addAll(typesInTheFoldersOf(others, root));
        }
        return all;
    }

    /**
     * Returns the types in the output folder that are not being compiled now. Classes whose sources were deleted, and
     * classes that a processor generated, are left out.
     */
    private List<TypeElement> unchangedTypesUnder(String root) {
        List<TypeElement> unchanged = new ArrayList<>();
        for (String name : files.classesInOutput(root)) {
            TypeElement type =
                    sourceNames.contains(name) || files.isGenerated(name) ? null : elements.getTypeElement(name);
            if (type == null) {
                continue;
            }
            if (files.sourceOf(name) != null || isKotlin(type)) {
                unchanged.add(type);
            } else if (!hasSourcePath && isListable(type) && !name.equals(request.className())) {
                doubtful.add(name);
            }
        }
        return unchanged;
    }

    private static boolean isKotlin(TypeElement type) {
        return type.getAnnotationMirrors().stream()
                .anyMatch(
                        annotation -> annotation.getAnnotationType().toString().equals("kotlin.Metadata"));
    }

    /**
     * Returns the classes on the class path that are in the same package as {@code own}, but come from another
     * compilation. When tests are compiled, for example, these are the main classes.
     */
    private List<TypeElement> classPathTypesBeside(TypeElement own) {
        String prefix = packageOf(own).isEmpty() ? "" : packageOf(own) + ".";
        Path source = files.sourceOf(nameOf(own));
        for (String name : source == null ? List.<String>of() : CompilerFiles.sourcesBeside(source)) {
            if (!sourceNames.contains(prefix + name) && !files.hasClassFile(prefix + name)) {
                // Asking for the members of the package would make the compiler read the excluded file.
                request.report(
                        environment,
                        Diagnostic.Kind.NOTE,
                        "the build excludes " + prefix + name + ", so the class path is not searched for further"
                                + " classes of that package.");
                return List.of();
            }
        }
        return typesOf(packageOf(own)).stream()
                .filter(type -> isOfAnotherCompilation(nameOf(type)))
                .toList();
    }

    /**
     * Returns the types under {@code root} in the class path folders that contain the given types. The folders are read
     * directly, because the compiler's API cannot list the sub-packages of a package.
     */
    private List<TypeElement> typesInTheFoldersOf(List<TypeElement> types, String root) {
        Set<String> names = new TreeSet<>();
        for (TypeElement type : types) {
            if (!names.contains(nameOf(type)) && isOfAnotherCompilation(nameOf(type))) {
                names.addAll(files.classesBeside(type, root));
            }
        }
        List<TypeElement> found = new ArrayList<>();
        for (String name : names) {
            TypeElement type = isOfAnotherCompilation(name) ? elements.getTypeElement(name) : null;
            if (type != null) {
                found.add(type);
            }
        }
        return found;
    }

    private boolean isOfAnotherCompilation(String name) {
        return !sourceNames.contains(name) && !files.hasClassFile(name) && !files.isGenerated(name);
    }

    private List<TypeElement> typesOf(String packageName) {
        List<TypeElement> types = new ArrayList<>();
        for (PackageElement found : elements.getAllPackageElements(packageName)) {
            types.addAll(ElementFilter.typesIn(found.getEnclosedElements()));
        }
        return types;
    }

    private static void addWithNested(TypeElement type, Map<String, TypeElement> types) {
        if (isListable(type)) {
            types.put(nameOf(type), type);
            for (TypeElement nested : ElementFilter.typesIn(type.getEnclosedElements())) {
                if (nested.getModifiers().contains(Modifier.STATIC)) {
                    addWithNested(nested, types);
                }
            }
        }
    }

    private static boolean isListable(TypeElement type) {
        return type.getModifiers().contains(Modifier.PUBLIC) && type.getKind() != ElementKind.ANNOTATION_TYPE;
    }

    private static String nameOf(TypeElement type) {
        return type.getQualifiedName().toString();
    }

    private String packageOf(TypeElement type) {
        return elements.getPackageOf(type).getQualifiedName().toString();
    }

    private static boolean isWithin(String packageName, String root) {
        return packageName.equals(root) || packageName.startsWith(root + ".");
    }
}
