package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.Binder;
import io.github.scopedi.Container;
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
import io.github.scopedi.internal.wiring.CoInjector;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.ProvidesMethods;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.registry.TypeRegistry;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Records what a builder and its modules say. Nothing is decided or checked until a {@link Blueprint} is drawn. */
public final class Bindings implements Binder {
    final Recipes recipes;

    private final List<Statement> said = new ArrayList<>();
    private final Map<DIModule, List<Statement>> byModule = new HashMap<>();
    private final IdentityHashMap<Object, List<Statement>> byHolder = new IdentityHashMap<>();
    private final List<Statement.Include> overridingModules = new ArrayList<>();

    /** The list of the module that is being configured. */
    private List<Statement> current = said;

    public Bindings() {
        this(new Recipes());
    }

    Bindings(Recipes recipes) {
        this.recipes = recipes;
    }

    Layers layers() {
        return new Layers(said, overridingModules);
    }

    private Binder say(Statement statement) {
        current.add(statement);
        return this;
    }

    private Binder set(Consumer<Settings> change) {
        return say(new Statement.Setting(change));
    }

    @Override
    public Binder add(Def<?>... definitions) {
        for (Def<?> definition : definitions) {
            say(new Statement.Add(new Entry(Definition.of(definition)), false, null));
        }
        return this;
    }

    @Override
    public Binder addIfAbsent(Def<?>... defaults) {
        for (Def<?> definition : defaults) {
            say(new Statement.Add(new Entry(Definition.of(definition)), true, null));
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
        List<Statement> fresh = new ArrayList<>();
        List<Statement> known = byModule.putIfAbsent(requireNonNull(module, "module"), fresh);
        Statement.Include include = new Statement.Include(known != null ? known : fresh, asOverride);
        say(include);
        if (asOverride) {
            overridingModules.add(include);
        }
        if (known == null) {
            List<Statement> outer = current;
            current = fresh;
            try {
                module.configure(this);
                provide(module);
                if (module instanceof CoInjector other) {
                    set(settings -> settings.coInjectors().add(other));
                }
            } finally {
                current = outer;
            }
        }
    }

    @Override
    public Binder provide(Object holder) {
        List<Statement> methods = byHolder.get(requireNonNull(holder, "holder"));
        if (methods == null) {
            methods = new ArrayList<>();
            ProvidesMethods read = recipes.provides(holder);
            if (!read.warnings().isEmpty()) {
                methods.add(
                        new Statement.Setting(settings -> settings.warnings().addAll(read.warnings())));
            }
            for (FactoryMethod method : read.methods()) {
                methods.add(new Statement.Add(new Entry(Definition.method(method.key(), method, holder)), false, null));
            }
            byHolder.put(holder, methods);
        }
        return say(new Statement.Include(methods, false));
    }

    @Override
    public <T> Binder bind(Class<T> type, Class<? extends T> implementation) {
        return bind(Key.of(type), implementation);
    }

    @Override
    public <T> Binder bind(Key<T> key, Class<? extends T> implementation) {
        return say(new Statement.Add(Entry.binding(TypeKey.of(key), implementation), false, null));
    }

    @Override
    public Binder bind(String type, String implementation) {
        return say(new Statement.BindNames(
                requireNonNull(type, "type"), requireNonNull(implementation, "implementation")));
    }

    @Override
    public <T> Binder override(Ref<T> original, Def<? extends T> replacement) {
        return say(
                new Statement.Add(new Entry(Definition.of(replacement)), false, requireNonNull(original, "original")));
    }

    @Override
    public <T> Binder override(Class<T> original, Def<? extends T> replacement) {
        return override(Key.of(original), replacement);
    }

    @Override
    public Binder overrideChild(String childName, DIModule module) {
        requireNonNull(childName, "childName");
        List<DIModule> one = List.of(module);
        return set(settings -> settings.childOverrides().merge(childName, one, Lists::concat));
    }

    @Override
    @SuppressWarnings("unchecked") // it only ever gets the object of the original
    public <T> Binder decorate(Ref<T> original, Decorator<T> decorator) {
        Decoration decoration = new Decoration(
                requireNonNull(original, "original"), (Decorator<Object>) requireNonNull(decorator, "decorator"));
        return set(settings -> settings.decorations().add(decoration));
    }

    @Override
    public <T> Binder decorate(Class<T> original, Decorator<T> decorator) {
        return decorate(Key.of(original), decorator);
    }

    @Override
    public Binder allowNarrowerProviders() {
        return set(settings -> settings.switches().add(Settings.Switch.NARROWER_PROVIDERS));
    }

    @Override
    public Binder lazyScope(Scope scope, Factory<Container> finder) {
        requireNonNull(scope, "scope");
        requireNonNull(finder, "finder");
        return set(settings -> settings.lazyScopes().put(scope, finder));
    }

    @Override
    public Binder scopeAnnotation(Class<? extends Annotation> annotation, Scope scope) {
        requireNonNull(annotation, "annotation");
        requireNonNull(scope, "scope");
        return set(settings -> settings.scopeAnnotations().put(annotation, scope));
    }

    @Override
    public Binder injectStatics(Class<?>... types) {
        for (Class<?> type : List.of(types)) {
            set(settings -> settings.statics().addAll(Recipes.hierarchy(type)));
        }
        return this;
    }

    @Override
    public Binder onStart(Action<Resolver> action) {
        requireNonNull(action, "action");
        return set(settings -> settings.onStart().add(action));
    }

    @Override
    public Binder autowire(TypeRegistry... registries) {
        List<TypeRegistry> given = List.of(registries);
        return set(settings -> settings.registries().addAll(given));
    }

    @Override
    public Binder define(Class<?> owner, String member, Object value) {
        requireNonNull(owner, "owner");
        requireNonNull(member, "member");
        requireNonNull(value, "value");
        return set(settings -> settings.memberValues()
                .computeIfAbsent(owner, unused -> new LinkedHashMap<>())
                .put(member, value));
    }

    @Override
    public Binder defineGlobal(String member, Object value) {
        requireNonNull(member, "member");
        requireNonNull(value, "value");
        return set(settings -> settings.globalValues().put(member, value));
    }

    @Override
    public String toString() {
        Layers layers = layers();
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (Statement statement : Lists.concat(layers.application, layers.overrides)) {
            text.add(
                    statement instanceof Statement.BindNames bind
                            ? Names.escape(bind.type())
                            : ((Statement.Add) statement).entry().toString());
        }
        return text.toString();
    }
}
