package io.github.scopedi.internal.define;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Factory;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.wiring.CoInjector;
import io.github.scopedi.registry.TypeRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** All that a builder or a child's modules say beside their definitions. Of two values for one thing, the later stays. */
record Settings(
        Map<String, List<DIModule>> childOverrides,
        Map<Scope, Factory<Container>> lazyScopes,
        Map<Class<?>, Scope> scopeAnnotations,
        Set<Class<?>> statics,
        List<Action<Resolver>> onStart,
        List<TypeRegistry> registries,
        Map<Class<?>, Map<String, Object>> memberValues,
        Map<String, Object> globalValues,
        List<Decoration> decorations,
        List<CoInjector> coInjectors,
        Set<Settings.Switch> switches,
        List<String> warnings) {

    enum Switch {
        NARROWER_PROVIDERS
    }

    Settings() {
        this(
                new HashMap<>(),
                new LinkedHashMap<>(),
                new HashMap<>(),
                new LinkedHashSet<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new LinkedHashMap<>(),
                new HashMap<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new HashSet<>(),
                new ArrayList<>());
    }
}
