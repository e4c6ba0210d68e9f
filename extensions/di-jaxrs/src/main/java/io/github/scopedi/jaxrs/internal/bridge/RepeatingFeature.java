package io.github.scopedi.jaxrs.internal.bridge;

import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;

/**
 * Stands in for the features that act only the first time that they see a method. {@link DynamicBindings} has used that first
 * call up, so the filters of such a feature would otherwise never run.
 */
final class RepeatingFeature implements DynamicFeature {
    /** A call that a feature made for a method at first, and did not make again. */
    record Lost(ResourceInfo resource, FeatureCall call) {
        /** A locator may return a subclass of the class for which the feature was called. */
        boolean appliesTo(ResourceInfo served) {
            Method recorded = resource.getResourceMethod();
            Method method = served.getResourceMethod();
            return resource.getResourceClass().isAssignableFrom(served.getResourceClass())
                    && recorded.getName().equals(method.getName())
                    && Arrays.equals(recorded.getParameterTypes(), method.getParameterTypes());
        }
    }

    private final List<Lost> lost;

    RepeatingFeature(List<Lost> lost) {
        this.lost = List.copyOf(lost);
    }

    @Override
    public void configure(ResourceInfo resource, FeatureContext context) {
        lost.stream()
                .filter(each -> each.appliesTo(resource))
                .forEach(each -> each.call().repeatOn(context));
    }
}
