package io.github.scopedi.registry;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * The annotation processor that generates a registry for each {@code @GenerateRegistry}. The jar {@code di-core} does
 * not register the processor as a service, so the processor runs only in a build that depends on {@code di-processor} or
 * names this class.
 */
// The build of di-processor compiles this file and the package-private classes beside it a second time. They must
// therefore use no other class of this library.
public final class RegistryProcessor extends AbstractProcessor {
    /**
     * The requests of an earlier compilation into the same folder. The first round updates their registries and then
     * clears this list.
     */
    private final List<RegistryRequest> earlier = new ArrayList<>();

    private final List<RegistryRequest> current = new ArrayList<>();
    private boolean isRecompiling;

    /** Creates the processor. The compiler calls this constructor. */
    public RegistryProcessor() {}

    @Override
    public synchronized void init(ProcessingEnvironment environment) {
        super.init(environment);
        earlier.addAll(new CompilerFiles(environment).readEarlierRequests());
        isRecompiling = !earlier.isEmpty();
    }

    @Override
    public Set<String> getSupportedAnnotationTypes() {
        // A build that compiles only the changed files may add a class without compiling the annotated class again.
        return Set.of(isRecompiling ? "*" : RegistryRequest.ANNOTATION);
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    // No other processor handles this annotation, and -Xlint warns about an annotation that no processor claims.
    @SuppressWarnings("DoNotClaimAnnotations")
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        Set<TypeElement> sources = ElementFilter.typesIn(round.getRootElements());
        for (TypeElement annotation : annotations) {
            if (annotation.getQualifiedName().contentEquals(RegistryRequest.ANNOTATION)) {
                for (Element annotated : round.getElementsAnnotatedWith(annotation)) {
                    RegistryRequest request = RegistryRequest.on((TypeElement) annotated, processingEnv);
                    current.add(request);
                    new RegistrySource(processingEnv, request, sources).write();
                }
            }
        }
        for (RegistryRequest request : earlier) {
            if (isStillWanted(request, sources)) {
                current.add(request);
                new RegistrySource(processingEnv, request, sources).writeIfChanged();
            }
        }
        earlier.clear();
        if (round.processingOver() && !round.errorRaised()) {
            new CompilerFiles(processingEnv).saveRequests(current);
        }
        return !isRecompiling || isOnlyOurs(annotations);
    }

    /**
     * Returns whether {@code @GenerateRegistry} is the only annotation of this round, apart from those of
     * {@code java.lang}. A processor that supports every annotation can claim only all of them or none, and this
     * processor must not take an annotation away from another processor.
     */
    private static boolean isOnlyOurs(Set<? extends TypeElement> annotations) {
        return annotations.stream()
                .map(annotation -> annotation.getQualifiedName().toString())
                .filter(name -> !name.startsWith("java.lang."))
                .toList()
                .equals(List.of(RegistryRequest.ANNOTATION));
    }

    /**
     * Returns whether a request of an earlier compilation still applies. It does not apply if the annotated class is
     * gone, or if a current request generates the same class. Nor does it apply if the annotated class is being
     * compiled, because the annotation has then either just been read again or been removed.
     */
    private boolean isStillWanted(RegistryRequest request, Set<TypeElement> sources) {
        Element annotated = processingEnv.getElementUtils().getTypeElement(request.annotatedClass());
        while (annotated != null && annotated.getEnclosingElement() instanceof TypeElement outer) {
            annotated = outer;
        }
        return annotated instanceof TypeElement type
                && !sources.contains(type)
                && current.stream().noneMatch(other -> other.className().equals(request.className()));
    }
}
