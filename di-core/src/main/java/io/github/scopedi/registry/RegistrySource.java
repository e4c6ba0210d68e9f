package io.github.scopedi.registry;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;

/** Generates the source file for one {@link GenerateRegistry} annotation. */
final class RegistrySource {
    /** The list is split over several methods, because about 8,000 class literals exceed a method's limit of 64 KB. */
    private static final int TYPES_PER_METHOD = 1000;

    private final ProcessingEnvironment environment;
    private final Elements elements;
    private final Element annotated;
    private final GenerateRegistry options;
    private final String targetPackage;
    private boolean failed;

    RegistrySource(ProcessingEnvironment environment, Element annotated) {
        this.environment = environment;
        this.elements = environment.getElementUtils();
        this.annotated = annotated;
        this.options = requireNonNull(annotated.getAnnotation(GenerateRegistry.class));
        this.targetPackage = packageOf(annotated);
    }

    void write(Set<TypeElement> sources) {
        if (!SourceVersion.isIdentifier(options.name()) || SourceVersion.isKeyword(options.name())) {
            error("the name \"" + options.name() + "\" is not a simple class name");
        }
        String name = targetPackage.isEmpty() ? options.name() : targetPackage + "." + options.name();
        SortedSet<String> types = listTypes(sources);
        types.remove(name);
        if (failed) {
            return;
        }
        try (Writer out =
                environment.getFiler().createSourceFile(name, annotated).openWriter()) {
            out.write(text(List.copyOf(types)));
        } catch (IOException e) {
            error("cannot write " + name + " (" + e.getMessage() + "); give this registry another name");
        }
    }

    private SortedSet<String> listTypes(Set<TypeElement> sources) {
        List<String> included = options.packages().length == 0 ? List.of(targetPackage) : List.of(options.packages());
        Set<String> packages = new TreeSet<>();
        for (String root : included) {
            packages.addAll(packagesUnder(root, sources));
        }
        for (String root : options.exclude()) {
            if (!packages.removeIf(name -> isWithin(name, root))) {
                // Nothing was excluded. This call reports an error if the package name is misspelt.
                packagesUnder(root, sources);
            }
        }
        // If a package has sources, only the sources are listed, because the output folder may still hold a deleted
        // class.
        SortedSet<String> types = new TreeSet<>();
        Set<String> libraries = new TreeSet<>(packages);
        for (TypeElement type : sources) {
            if (packages.contains(packageOf(type))) {
                libraries.remove(packageOf(type));
                collect(type, types);
            }
        }
        for (String library : libraries) {
            typesOf(library).forEach(type -> collect(type, types));
        }
        return types;
    }

    private Set<String> packagesUnder(String root, Set<TypeElement> sources) {
        Set<String> found = new TreeSet<>();
        for (TypeElement type : sources) {
            if (isWithin(packageOf(type), root)) {
                found.add(packageOf(type));
            }
        }
        if (!found.contains(root) && !typesOf(root).isEmpty()) {
            found.add(root);
        }
        if (found.isEmpty()) {
            error("the package \"" + root + "\" does not exist or has no classes;"
                    + " check its spelling, and name a library's packages one by one");
        }
        return found;
    }

    private List<TypeElement> typesOf(String packageName) {
        List<TypeElement> types = new ArrayList<>();
        for (PackageElement found : elements.getAllPackageElements(packageName)) {
            types.addAll(ElementFilter.typesIn(found.getEnclosedElements()));
        }
        return types;
    }

    private static void collect(TypeElement type, Set<String> types) {
        if (type.getModifiers().contains(Modifier.PUBLIC) && type.getKind() != ElementKind.ANNOTATION_TYPE) {
            types.add(type.getQualifiedName().toString());
            for (TypeElement nested : ElementFilter.typesIn(type.getEnclosedElements())) {
                if (nested.getModifiers().contains(Modifier.STATIC)) {
                    collect(nested, types);
                }
            }
        }
    }

    private String packageOf(Element element) {
        return elements.getPackageOf(element).getQualifiedName().toString();
    }

    private static boolean isWithin(String packageName, String root) {
        return packageName.equals(root) || packageName.startsWith(root + ".");
    }

    // The generated code uses qualified names throughout, so that no class in the user's package can shadow them.
    private String text(List<String> types) {
        StringBuilder calls = new StringBuilder();
        StringBuilder parts = new StringBuilder();
        for (int from = 0; from < types.size(); from += TYPES_PER_METHOD) {
            String part = "addPart" + (from / TYPES_PER_METHOD + 1);
            calls.append("        " + part + "(types);\n");
            parts.append("\n    private static void " + part + "(java.util.List<java.lang.Class<?>> types) {\n");
            for (String type : types.subList(from, Math.min(types.size(), from + TYPES_PER_METHOD))) {
                parts.append("        types.add(" + type + ".class);\n");
            }
            parts.append("    }\n");
        }
        return """
                // Generated by %1$s. Do not edit.
                %2$s
                /** The types listed by the annotation on {@code %3$s}. */
                @java.lang.SuppressWarnings({"deprecation", "removal", "exports"})
                public final class %4$s {
                    private %4$s() {}

                    /**
                     * Lists the types.
                     *
                     * @return a registry to pass to {@code autowire}
                     */
                    public static %5$s get() {
                        java.util.List<java.lang.Class<?>> types = new java.util.ArrayList<>();
                %6$s        return %5$s.of(types.toArray(new java.lang.Class<?>[0]));
                    }
                %7$s}
                """.formatted(
                        RegistryProcessor.class.getName(),
                        targetPackage.isEmpty() ? "" : "package " + targetPackage + ";\n",
                        annotated.getSimpleName(),
                        options.name(),
                        TypeRegistry.class.getName(),
                        calls,
                        parts);
    }

    private void error(String message) {
        failed = true;
        for (AnnotationMirror annotation : annotated.getAnnotationMirrors()) {
            if (annotation.getAnnotationType().toString().equals(GenerateRegistry.class.getName())) {
                environment
                        .getMessager()
                        .printMessage(Diagnostic.Kind.ERROR, "@GenerateRegistry: " + message, annotated, annotation);
            }
        }
    }
}
