package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.DynamicBindings;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.spi.ResteasyDeployment;
import org.jboss.resteasy.spi.ResteasyProviderFactory;

/**
 * Registers the classes of {@code Rest.module} with RESTEasy. The plain providers come after all of the application's own
 * providers, because a feature may register a listed class with a priority, or bind it to some methods only.
 */
final class ListedClassRegistration {
    private final Deployment deployment;
    private final ResteasyDeployment resteasy;
    private final ResteasyProviderFactory providers;
    private final List<Class<?>> lateProviders = new ArrayList<>();
    private final List<Class<?>> lateResources = new ArrayList<>();
    private boolean isCompleting;
    private volatile boolean isComplete;

    ListedClassRegistration(Deployment deployment, ResteasyDeployment resteasy, ResteasyProviderFactory providers) {
        this.deployment = deployment;
        this.resteasy = resteasy;
        this.providers = providers;
    }

    /**
     * Registers the features and root resources, and notes the classes that {@link #complete} is to register.
     *
     * @param hasStarted whether the deployment has already started, as it has if a listener starts RESTEasy and a
     *     servlet adds the application later
     */
    synchronized void begin(FeatureContext context, boolean hasStarted) {
        isCompleting = false;
        isComplete = false;
        for (Class<?> type : deployment.listedClasses()) {
            if (isListedByApplication(type)) {
                if (Feature.class.isAssignableFrom(type)) {
                    deployment.undefined.requireIndependent(type, RestProblems::featureListedTwice);
                }
                continue;
            }
            if (JaxrsClasses.isPlainProvider(type)) {
                lateProviders.add(type);
            } else if (JaxrsClasses.isProvider(type) && !providers.isRegistered(type)) {
                context.register(type);
            }
            if (JaxrsClasses.isRootResource(type) && hasStarted) {
                deployment.check(type);
                lateResources.add(type);
            } else if (JaxrsClasses.isRootResource(type)) {
                // Whether RESTEasy will use the result of its scan is not known yet.
                resteasy.getScannedResourceClasses().remove(type.getName());
                resteasy.getActualResourceClasses().add(type);
            }
        }
    }

    /**
     * Registers the remaining classes. This method runs before RESTEasy reads its first resource, or else at the first
     * request.
     */
    void complete() {
        if (!isComplete) {
            completeOnce();
        }
    }

    private synchronized void completeOnce() {
        if (isCompleting) {
            return;
        }
        isCompleting = true;
        lateProviders.removeIf(providers::isRegistered);
        List<Class<?>> filters =
                lateProviders.stream().filter(deployment::isGlobalUnlessBound).toList();
        lateProviders.stream().filter(type -> !filters.contains(type)).forEach(providers::register);
        Set<DynamicFeature> features = providers.getServerDynamicFeatures();
        Set<Class<?>> bound = filters.isEmpty() || features == null
                ? Set.of()
                : DynamicBindings.find(
                        deployment, filters, features, classesOfApplication(), providers, providers::register);
        filters.stream().filter(type -> !bound.contains(type)).forEach(providers::register);
        if (hasValidation()
                && deployment
                        .definedClasses(JaxrsClasses::isConfiguredByAnnotation)
                        .findAny()
                        .isPresent()) {
            ValidatorResolver.register(deployment, providers);
        }
        lateResources.forEach(resteasy.getRegistry()::addPerRequestResource);
        lateProviders.clear();
        lateResources.clear();
        isComplete = true;
    }

    private boolean hasValidation() {
        return providers.getClasses().stream()
                .anyMatch(type ->
                        type.getName().equals("org.jboss.resteasy.plugins.validation.ValidatorContextResolver"));
    }

    private boolean isListedByApplication(Class<?> type) {
        return classesOfApplicationObject().anyMatch(type::equals)
                || Stream.concat(resteasy.getResourceClasses().stream(), resteasy.getProviderClasses().stream())
                        .map(String::strip)
                        .anyMatch(type.getName()::equals)
                || Stream.concat(resteasy.getResources().stream(), resteasy.getProviders().stream())
                        .anyMatch(object -> Modifier.isAbstract(type.getModifiers())
                                ? type.isInstance(object)
                                : object.getClass() == type);
    }

    private static Stream<Class<?>> classesOfApplicationObject() {
        Application application = ResteasyContext.getContextData(Application.class);
        return application == null || application.getClasses() == null
                ? Stream.empty()
                : application.getClasses().stream();
    }

    private Stream<Class<?>> classesOfApplication() {
        List<Class<?>> classes = new ArrayList<>(classesOfApplicationObject().toList());
        resteasy.getResources().forEach(resource -> classes.add(resource.getClass()));
        for (List<String> names : List.of(resteasy.getResourceClasses(), resteasy.getScannedResourceClasses())) {
            for (String name : names) {
                try {
                    classes.add(Thread.currentThread().getContextClassLoader().loadClass(name.strip()));
                } catch (ClassNotFoundException ignored) {
                    // RESTEasy reports the missing class if it is to be deployed.
                }
            }
        }
        return classes.stream();
    }
}
