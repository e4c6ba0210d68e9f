package io.github.scopedi.registry;

import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Writes the registries that {@link GenerateRegistry} asks for. This jar does not announce it as a service, so it runs
 * only in a build that has {@code di-processor} or names it.
 */
public final class RegistryProcessor extends AbstractProcessor {
    /** Called by the compiler. */
    public RegistryProcessor() {}

    @Override
    public Set<String> getSupportedAnnotationTypes() {
        return Set.of(GenerateRegistry.class.getName());
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    @SuppressWarnings("DoNotClaimAnnotations") // it is ours alone, and -Xlint warns of one that nobody claims
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        Set<TypeElement> sources = ElementFilter.typesIn(round.getRootElements());
        for (Element marked : round.getElementsAnnotatedWith(GenerateRegistry.class)) {
            new RegistrySource(processingEnv, marked).write(sources);
        }
        return true;
    }
}
