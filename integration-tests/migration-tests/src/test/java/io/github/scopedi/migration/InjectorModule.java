package io.github.scopedi.migration;

import com.google.inject.Injector;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Key;
import io.github.scopedi.Provides;
import io.github.scopedi.Resolver;
import jakarta.inject.Singleton;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/** Defines an {@code Injector} whose {@code getInstance} asks the container. */
final class InjectorModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.allowNarrowerProviders();
    }

    @Provides
    @Singleton
    Injector injector(Resolver resolver) {
        InvocationHandler handler = (proxy, method, arguments) -> switch (method.getName()) {
            case "getInstance" -> instanceOf(keyOf(arguments[0]), proxy, resolver);
            case "equals" -> proxy == arguments[0];
            case "hashCode", "toString" -> method.invoke(resolver);
            default -> throw new UnsupportedOperationException("Injector." + method.getName());
        };
        return (Injector) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Injector.class}, handler);
    }

    private static Object instanceOf(Key<?> key, Object injector, Resolver resolver) {
        if (key.equals(Key.of(Injector.class))) {
            return injector;
        }
        // Guice gives null for a feature that is switched off, and throws for a type that nothing provides.
        return resolver.container().defines(key) ? resolver.find(key).orElse(null) : resolver.get(key);
    }

    private static Key<?> keyOf(Object classOrKey) {
        if (!(classOrKey instanceof com.google.inject.Key<?> guice)) {
            return Key.ofType((Class<?>) classOrKey);
        }
        Key<?> key = Key.ofType(guice.getTypeLiteral().getType());
        if (guice.hasAttributes()) {
            return key.qualified(guice.getAnnotation());
        }
        return guice.getAnnotationType() == null ? key : key.qualified(guice.getAnnotationType());
    }
}
