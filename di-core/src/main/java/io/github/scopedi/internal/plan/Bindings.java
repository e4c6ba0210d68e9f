package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.registry.TypeRegistry;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Records what a builder and its modules said. Nothing is checked until it is planned. */
public final class Bindings implements Binder {
    /** How a definition takes part. */
    enum Role {
        PLAIN,
        DEFAULT,
        OVERRIDE
    }

    /**
     * One definition that was given.
     *
     * @param entry null for a bind by name, which only the registry can resolve
     * @param names the type and the implementation of such a bind
     * @param original what an override replaces; null if it goes by its own keys
     */
    record Statement(
            Role role,
            @Nullable Entry entry,
            List<String> names,
            @Nullable Ref<?> original) {}

    final Recipes recipes;
    final List<Statement> statements = new ArrayList<>();
    final Map<String, List<DIModule>> childOverrides = new HashMap<>();
    final Map<Class<?>, Scope> scopeAnnotations = new HashMap<>();
    final Set<Class<?>> statics = new LinkedHashSet<>();
    final List<Action<Resolver>> onStart = new ArrayList<>();
    final List<TypeRegistry> registries = new ArrayList<>();
    final Map<Class<?>, Map<String, Object>> defines = new LinkedHashMap<>();
    final Map<String, Object> globalDefines = new HashMap<>();

    private final Set<DIModule> installed = new HashSet<>();
    private final Set<Object> holders = Collections.newSetFromMap(new IdentityHashMap<>());
    private Role role = Role.PLAIN;

    public Bindings(Recipes recipes) {
        this.recipes = recipes;
    }

    private Binder record(Role as, Entry entry, @Nullable Ref<?> original) {
        statements.add(new Statement(as, entry, List.of(), original));
        return this;
    }

    @Override
    public Binder add(Def<?>... definitions) {
        for (Def<?> definition : definitions) {
            record(role, new Entry(Definition.of(definition), null), null);
        }
        return this;
    }

    @Override
    public Binder addIfAbsent(Def<?>... defaults) {
        for (Def<?> definition : defaults) {
            record(Role.DEFAULT, new Entry(Definition.of(definition), null), null);
        }
        return this;
    }

    @Override
    public Binder install(DIModule... modules) {
        for (DIModule module : modules) {
            if (installed.add(requireNonNull(module, "module"))) {
                module.configure(this);
                provide(module);
            }
        }
        return this;
    }

    @Override
    public Binder provide(Object holder) {
        if (holders.add(requireNonNull(holder, "holder"))) {
            for (FactoryMethod method : recipes.provides(holder)) {
                add(Definition.method(method.key(), method, holder));
            }
        }
        return this;
    }

    @Override
    public <T> Binder bind(Class<T> type, Class<? extends T> implementation) {
        return record(role, Entry.binding(TypeKey.of(type), implementation), null);
    }

    @Override
    public <T> Binder bind(Key<T> key, Class<? extends T> implementation) {
        return record(role, Entry.binding(TypeKey.of(key), implementation), null);
    }

    @Override
    public Binder bind(String type, String implementation) {
        statements.add(new Statement(role, null, List.of(type, implementation), null));
        return this;
    }

    @Override
    public <T> Binder override(Ref<T> original, Def<? extends T> replacement) {
        return record(Role.OVERRIDE, new Entry(Definition.of(replacement), null), requireNonNull(original, "original"));
    }

    @Override
    public <T> Binder override(Class<T> original, Def<? extends T> replacement) {
        return override(Key.of(original), replacement);
    }

    @Override
    public Binder override(DIModule module) {
        Role outer = role;
        role = Role.OVERRIDE;
        try {
            return install(module);
        } finally {
            role = outer;
        }
    }

    @Override
    public Binder overrideChild(String childName, DIModule module) {
        childOverrides.merge(requireNonNull(childName, "childName"), List.of(module), Hooks::join);
        return this;
    }

    @Override
    public Binder scopeAnnotation(Class<? extends Annotation> annotation, Scope scope) {
        scopeAnnotations.put(requireNonNull(annotation, "annotation"), requireNonNull(scope, "scope"));
        return this;
    }

    @Override
    public Binder injectStatics(Class<?>... types) {
        for (Class<?> type : types) {
            statics.addAll(Recipes.hierarchy(requireNonNull(type, "type")));
        }
        return this;
    }

    @Override
    public Binder onStart(Action<Resolver> action) {
        onStart.add(requireNonNull(action, "action"));
        return this;
    }

    @Override
    public Binder autowire(TypeRegistry... given) {
        registries.addAll(List.of(given));
        return this;
    }

    @Override
    public Binder define(Class<?> owner, String member, Object value) {
        defines.computeIfAbsent(requireNonNull(owner, "owner"), unused -> new LinkedHashMap<>())
                .put(requireNonNull(member, "member"), requireNonNull(value, "value"));
        return this;
    }

    @Override
    public Binder defineGlobal(String member, Object value) {
        globalDefines.put(requireNonNull(member, "member"), requireNonNull(value, "value"));
        return this;
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (Statement statement : statements) {
            Entry entry = statement.entry();
            text.add(
                    entry != null
                            ? entry.definition.toString()
                            : Names.escape(statement.names().get(0)));
        }
        return text.toString();
    }
}
