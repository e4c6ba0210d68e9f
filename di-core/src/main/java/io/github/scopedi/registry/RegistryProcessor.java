package io.github.scopedi.registry;

import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * The annotation processor that generates a registry for each {@link GenerateRegistry}. This jar does not register the
 * processor as a service, so it runs only in a build that depends on {@code di-processor} or names the processor.
 */
public final class RegistryProcessor extends AbstractProcessor {
    /** Creates the processor. The compiler calls this constructor. */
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
    // No other processor handles this annotation, and -Xlint warns about an annotation that no processor claims.
    @SuppressWarnings("DoNotClaimAnnotations")
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        Set<TypeElement> sources = ElementFilter.typesIn(round.getRootElements());
        for (Element marked : round.getElementsAnnotatedWith(GenerateRegistry.class)) {
            new RegistrySource(processingEnv, marked).write(sources);
        }
        return true;
    }
}
