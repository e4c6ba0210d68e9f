package io.github.scopedi.internal.define;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.DIModule;
import io.github.scopedi.Factory;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.spi.InjectionHook;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Everything that a builder or the modules of a child configure besides definitions. The recorded binder calls are
 * applied in order, so if two calls set the same thing, the later call wins.
 */
final class Settings {
    /** The overriding modules for each name of a child. */
    final Map<String, List<DIModule>> childOverrides = new HashMap<>();

    /** The finder of each lazy scope. */
    final Map<Scope, Factory<Container>> lazyScopes = new LinkedHashMap<>();

    final Map<Class<?>, Scope> scopeAnnotations = new HashMap<>();

    /** The classes whose static members are injected, superclasses first. */
    final Set<Class<?>> statics = new LinkedHashSet<>();

    /** The values given to {@code define}, by class and member name. */
    final Map<Class<?>, Map<String, Object>> memberValues = new LinkedHashMap<>();

    /** The values given to {@code defineGlobal}, by member name. */
    final Map<String, Object> globalValues = new HashMap<>();

    final List<Action<Resolver>> onStart = new ArrayList<>();
    final List<TypeRegistry> registries = new ArrayList<>();
    final List<Decoration> decorations = new ArrayList<>();
    final List<InjectionHook> injectionHooks = new ArrayList<>();
    final List<ContainerListener> listeners = new ArrayList<>();

    /** The warnings that arose from reading {@code @Provides} methods. */
    final List<String> warnings = new ArrayList<>();

    private boolean narrowerProviders;

    void allowNarrowerProviders() {
        narrowerProviders = true;
    }

    boolean allowsNarrowerProviders() {
        return narrowerProviders;
    }
}
