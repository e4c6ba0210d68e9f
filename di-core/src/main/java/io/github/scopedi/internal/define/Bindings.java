package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.DIModule;
import io.github.scopedi.Decorator;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.ProvidesMethods;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.spi.InjectionHook;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;

/**
 * Records the calls that a builder and its modules make to the {@link Binder}. Nothing is decided or checked until a
 * {@link Blueprint} is created from them.
 */
public final class Bindings implements Binder {
    final Recipes recipes;

    private final List<BinderCall> calls = new ArrayList<>();
    private final Map<DIModule, List<BinderCall>> byModule = new HashMap<>();
    private final IdentityHashMap<Object, List<BinderCall>> byProvidingObject = new IdentityHashMap<>();
    private final List<BinderCall.Include> overridingModules = new ArrayList<>();

    /** The list that receives the calls of the module that is being configured. */
    private List<BinderCall> current = calls;

    public Bindings() {
        this(new Recipes());
    }

    Bindings(Recipes recipes) {
        this.recipes = recipes;
    }

    SortedCalls sortedCalls() {
        return new SortedCalls(calls, overridingModules);
    }

    private Binder addCall(BinderCall call) {
        current.add(call);
        return this;
    }

    private Binder set(Consumer<Settings> change) {
        return addCall(new BinderCall.Setting(change));
    }

    @Override
    public Binder add(Def<?>... definitions) {
        for (Def<?> definition : definitions) {
            addCall(new BinderCall.Add(new Declaration(Definition.of(definition)), false, null));
        }
        return this;
    }

    @Override
    public Binder addIfAbsent(Def<?>... defaults) {
        for (Def<?> definition : defaults) {
            addCall(new BinderCall.Add(new Declaration(Definition.of(definition)), true, null));
        }
        return this;
    }

    @Override
    public Binder install(DIModule... modules) {
        for (DIModule module : modules) {
            include(module, false);
        }
        return this;
    }

    @Override
    public Binder override(DIModule module) {
        include(module, true);
        return this;
    }

    private void include(DIModule module, boolean asOverride) {
        List<BinderCall> fresh = new ArrayList<>();
        List<BinderCall> known = byModule.putIfAbsent(requireNonNull(module, "module"), fresh);
        BinderCall.Include include = new BinderCall.Include(known != null ? known : fresh, asOverride);
        addCall(include);
        if (asOverride) {
            overridingModules.add(include);
        }
        if (known == null) {
            List<BinderCall> outer = current;
            current = fresh;
            try {
                module.configure(this);
                provide(module);
            } finally {
                current = outer;
            }
        }
    }

    void addHook(InjectionHook hook) {
        set(settings -> settings.injectionHooks.add(hook));
    }

    @Override
    public Binder provide(Object holder) {
        List<BinderCall> methods = byProvidingObject.get(requireNonNull(holder, "holder"));
        if (methods == null) {
            methods = new ArrayList<>();
            ProvidesMethods read = recipes.provides(holder);
            if (!read.warnings().isEmpty()) {
                methods.add(new BinderCall.Setting(settings -> settings.warnings.addAll(read.warnings())));
            }
            for (FactoryMethod method : read.methods()) {
                methods.add(new BinderCall.Add(
                        new Declaration(Definition.method(method.key(), method, holder)), false, null));
            }
            byProvidingObject.put(holder, methods);
        }
        return addCall(new BinderCall.Include(methods, false));
    }

    @Override
    public <T> Binder bind(Class<T> type, Class<? extends T> implementation) {
        return bind(Key.of(type), implementation);
    }

    @Override
    public <T> Binder bind(Key<T> key, Class<? extends T> implementation) {
        return addCall(new BinderCall.Add(Declaration.binding(TypeKey.of(key), implementation), false, null));
    }

    @Override
    public Binder bind(String type, String implementation) {
        return addCall(new BinderCall.BindNames(
                requireNonNull(type, "type"), requireNonNull(implementation, "implementation")));
    }

    @Override
    public <T> Binder override(Ref<T> original, Def<? extends T> replacement) {
        return addCall(new BinderCall.Add(
                new Declaration(Definition.of(replacement)), false, requireNonNull(original, "original")));
    }

    @Override
    public <T> Binder override(Class<T> original, Def<? extends T> replacement) {
        return override(Key.of(original), replacement);
    }

    @Override
    public Binder overrideChild(String childName, DIModule module) {
        requireNonNull(childName, "childName");
        List<DIModule> one = List.of(module);
        return set(settings -> settings.childOverrides.merge(childName, one, Lists::concat));
    }

    @Override
    @SuppressWarnings("unchecked") // the decorator only ever receives the object of the original
    public <T> Binder decorate(Ref<T> original, Decorator<T> decorator) {
        Decoration decoration = new Decoration(
                requireNonNull(original, "original"), (Decorator<Object>) requireNonNull(decorator, "decorator"));
        return set(settings -> settings.decorations.add(decoration));
    }

    @Override
    public <T> Binder decorate(Class<T> original, Decorator<T> decorator) {
        return decorate(Key.of(original), decorator);
    }

    @Override
    public Binder allowNarrowerProviders() {
        return set(Settings::allowNarrowerProviders);
    }

    @Override
    public Binder lazyScope(Scope scope, Factory<Container> finder) {
        requireNonNull(scope, "scope");
        requireNonNull(finder, "finder");
        return set(settings -> settings.lazyScopes.put(scope, finder));
    }

    @Override
    public Binder scopeAnnotation(Class<? extends Annotation> annotation, Scope scope) {
        requireNonNull(annotation, "annotation");
        requireNonNull(scope, "scope");
        return set(settings -> settings.scopeAnnotations.put(annotation, scope));
    }

    @Override
    public Binder injectStatics(Class<?>... types) {
        for (Class<?> type : List.of(types)) {
            set(settings -> settings.statics.addAll(Recipes.hierarchy(type)));
        }
        return this;
    }

    @Override
    public Binder onStart(Action<Resolver> action) {
        requireNonNull(action, "action");
        return set(settings -> settings.onStart.add(action));
    }

    @Override
    public Binder listen(ContainerListener listener) {
        requireNonNull(listener, "listener");
        return set(settings -> settings.listeners.add(listener));
    }

    @Override
    public Binder autowire(TypeRegistry... registries) {
        List<TypeRegistry> given = List.of(registries);
        return set(settings -> settings.registries.addAll(given));
    }

    @Override
    public Binder define(Class<?> owner, String member, Object value) {
        requireNonNull(owner, "owner");
        requireNonNull(member, "member");
        requireNonNull(value, "value");
        return set(settings -> settings.memberValues
                .computeIfAbsent(owner, unused -> new LinkedHashMap<>())
                .put(member, value));
    }

    @Override
    public Binder defineGlobal(String member, Object value) {
        requireNonNull(member, "member");
        requireNonNull(value, "value");
        return set(settings -> settings.globalValues.put(member, value));
    }

    @Override
    public String toString() {
        SortedCalls sorted = sortedCalls();
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (BinderCall call : Lists.concat(sorted.application, sorted.overrides)) {
            text.add(
                    call instanceof BinderCall.BindNames bind
                            ? Names.escape(bind.type())
                            : ((BinderCall.Add) call).declaration().toString());
        }
        return text.toString();
    }
}
