package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Resolver;
import io.github.scopedi.jaxrs.internal.model.ConstructorRule;
import io.github.scopedi.jaxrs.internal.model.InjectionTarget;
import io.github.scopedi.jaxrs.internal.model.JaxrsAnnotations;
import io.github.scopedi.spi.InjectionHook;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import org.jspecify.annotations.Nullable;

/** Tells the container which members belong to JAX-RS, and passes them to the application's {@link MemberInjector}. */
final class JaxrsInjectionHook implements InjectionHook {
    static final JaxrsInjectionHook INSTANCE = new JaxrsInjectionHook();

    private final ConstructorRule constructors =
            Platform.hasOnlyResteasy() ? ConstructorRule.RESTEASY : ConstructorRule.JERSEY;

    private JaxrsInjectionHook() {}

    @Override
    public @Nullable Constructor<?> constructorOf(Class<?> type) {
        try {
            return constructors.choose(type);
        } catch (NoClassDefFoundError e) {
            return null; // the container reports the missing class
        }
    }

    @Override
    public boolean claims(AnnotatedElement point) {
        return JaxrsAnnotations.isAnnotated(point) || JaxrsAnnotations.asksForContextByType(point);
    }

    @Override
    public @Nullable Object valueFor(AnnotatedElement point, Resolver deps) {
        return deps.container().get(RestModule.INJECTOR).valueFor(point, deps);
    }

    @Override
    public boolean hasMembersIn(Class<?> type) {
        return !InjectionTarget.allOf(type).isEmpty();
    }

    @Override
    public void injectFields(Object object, Resolver deps) throws Throwable {
        deps.container().get(RestModule.INJECTOR).injectFields(object, deps);
    }

    @Override
    public void injectMembers(Object object, Resolver deps) throws Throwable {
        deps.container().get(RestModule.INJECTOR).injectSetters(object, deps);
    }
}
