package io.github.scopedi.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Set;
import org.glassfish.hk2.api.ClassAnalyzer;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.utilities.ServiceLocatorUtilities;
import org.jspecify.annotations.Nullable;

/**
 * Has the container create a {@link Feature}. Jersey does not look a feature up, but has HK2 call the constructor that the
 * locator's analyzer names. For a feature of the container, this analyzer names the constructor of a delegating feature.
 * Jersey still decides whether and when the feature runs, and records it as enabled under its own class.
 */
final class FeatureAnalyzer implements ClassAnalyzer {
    /** HK2 constructs this class right after it has asked for the constructor, on the thread that starts the application. */
    static final class DelegatingFeature implements Feature {
        private final ManagedClass feature;

        @Inject
        DelegatingFeature(FeatureAnalyzer analyzer) {
            this.feature = requireNonNull(analyzer.lastFeature);
        }

        @Override
        public boolean configure(FeatureContext context) {
            return ((Feature) feature.get()).configure(context);
        }
    }

    private final ClassAnalyzer analyzer;
    private final ComponentBinder binder;
    private @Nullable ManagedClass lastFeature;

    private FeatureAnalyzer(ClassAnalyzer analyzer, ComponentBinder binder) {
        this.analyzer = analyzer;
        this.binder = binder;
    }

    static void install(ServiceLocator locator, ComponentBinder binder) {
        ClassAnalyzer original = locator.getService(ClassAnalyzer.class, locator.getDefaultClassAnalyzerName());
        String name = FeatureAnalyzer.class.getName();
        ServiceLocatorUtilities.addOneConstant(
                locator, new FeatureAnalyzer(original, binder), name, ClassAnalyzer.class, FeatureAnalyzer.class);
        locator.setDefaultClassAnalyzerName(name);
    }

    @Override
    @SuppressWarnings("unchecked") // Jersey uses the object only as a Feature
    public <T> Constructor<T> getConstructor(Class<T> type) throws NoSuchMethodException {
        ManagedClass feature = Feature.class.isAssignableFrom(type) ? binder.managed(type) : null;
        if (feature == null) {
            return analyzer.getConstructor(type);
        }
        lastFeature = feature;
        return (Constructor<T>) analyzer.getConstructor(DelegatingFeature.class);
    }

    @Override
    public <T> Set<Method> getInitializerMethods(Class<T> type) {
        return analyzer.getInitializerMethods(type);
    }

    @Override
    public <T> Set<Field> getFields(Class<T> type) {
        return analyzer.getFields(type);
    }

    @Override
    public <T> @Nullable Method getPostConstructMethod(Class<T> type) {
        return analyzer.getPostConstructMethod(type);
    }

    @Override
    public <T> @Nullable Method getPreDestroyMethod(Class<T> type) {
        return analyzer.getPreDestroyMethod(type);
    }
}
