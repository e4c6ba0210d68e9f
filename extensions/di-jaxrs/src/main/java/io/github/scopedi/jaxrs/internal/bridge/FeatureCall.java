package io.github.scopedi.jaxrs.internal.bridge;

import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** A call of {@code register} or {@code property} that a {@link DynamicFeature} has made on its context. */
final class FeatureCall {
    private final Method method;
    private final Object[] arguments;

    private FeatureCall(Method method, Object[] arguments) {
        this.method = method;
        this.arguments = arguments;
    }

    /** Calls a feature with a context that changes nothing, and returns what the feature has called on that context. */
    static List<FeatureCall> record(DynamicFeature feature, ResourceInfo resource, Configuration configuration) {
        List<FeatureCall> calls = new ArrayList<>();
        Object recorder =
                Proxies.of(FeatureContext.class, List.of(FeatureContext.class), (proxy, method, arguments) -> {
                    if (method.getName().equals("getConfiguration")) {
                        return configuration;
                    }
                    calls.add(new FeatureCall(method, arguments));
                    return proxy;
                });
        try {
            feature.configure(resource, (FeatureContext) recorder);
        } catch (RuntimeException ignored) {
            // If the method is really served, the feature throws again when the implementation calls it.
        }
        return calls;
    }

    /** Returns the class or object that was registered, or the name of the property. */
    Object subject() {
        return arguments[0];
    }

    /** Returns the class of what was registered, or the name of the property. */
    Object key() {
        Object subject = subject();
        return subject instanceof Class<?> || method.getName().equals("property") ? subject : subject.getClass();
    }

    void repeatOn(FeatureContext context) {
        try {
            method.invoke(context, arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The call of a DynamicFeature for " + key() + " could not be repeated.", e);
        }
    }
}
