package io.github.scopedi.registry;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** What one {@code @GenerateRegistry} annotation asks for. */
record RegistryRequest(
        String annotatedClass, String targetPackage, String simpleName, List<String> packages, List<String> excluded) {
    static final String ANNOTATION = "io.github.scopedi.registry.GenerateRegistry";

    static RegistryRequest on(TypeElement annotated, ProcessingEnvironment environment) {
        Elements elements = environment.getElementUtils();
        Map<String, Object> values = new HashMap<>();
        elements.getElementValuesWithDefaults(requireNonNull(annotationOf(annotated)))
                .forEach((member, value) -> values.put(member.getSimpleName().toString(), value.getValue()));
        String targetPackage =
                elements.getPackageOf(annotated).getQualifiedName().toString();
        List<String> packages = strings(values.get("packages"));
        return new RegistryRequest(
                annotated.getQualifiedName().toString(),
                targetPackage,
                String.valueOf(values.get("name")),
                packages.isEmpty() ? List.of(targetPackage) : packages,
                strings(values.get("exclude")));
    }

    private static @Nullable AnnotationMirror annotationOf(TypeElement annotated) {
        return annotated.getAnnotationMirrors().stream()
                .filter(annotation -> annotation.getAnnotationType().toString().equals(ANNOTATION))
                .findFirst()
                .orElse(null);
    }

    private static List<String> strings(@Nullable Object array) {
        return array instanceof List<?> values
                ? values.stream()
                        .map(value -> String.valueOf(((AnnotationValue) value).getValue()))
                        .toList()
                : List.of();
    }

    /** Reads a line that {@link #toLine} wrote. Returns null if the line has another form. */
    static @Nullable RegistryRequest fromLine(String line) {
        String[] fields = line.split("\t", -1);
        return fields.length != 5
                ? null
                : new RegistryRequest(
                        fields[0],
                        fields[1],
                        fields[2],
                        List.of(fields[3].split(",", -1)),
                        fields[4].isEmpty() ? List.of() : List.of(fields[4].split(",", -1)));
    }

    String toLine() {
        return String.join(
                "\t",
                annotatedClass,
                targetPackage,
                simpleName,
                String.join(",", packages),
                String.join(",", excluded));
    }

    /** Returns the full name of the class to generate. */
    String className() {
        return targetPackage.isEmpty() ? simpleName : targetPackage + "." + simpleName;
    }

    /** Prints a compiler message. The message points to the annotation if the annotated class is being compiled. */
    void report(ProcessingEnvironment environment, Diagnostic.Kind kind, String message) {
        TypeElement annotated = environment.getElementUtils().getTypeElement(annotatedClass);
        AnnotationMirror annotation = annotated == null ? null : annotationOf(annotated);
        if (annotation == null) {
            environment.getMessager().printMessage(kind, "@GenerateRegistry on " + annotatedClass + ": " + message);
        } else {
            environment.getMessager().printMessage(kind, "@GenerateRegistry: " + message, annotated, annotation);
        }
    }
}
