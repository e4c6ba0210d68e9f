package io.github.scopedi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.define.Bindings;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.runtime.ScopeContainer;
import io.github.scopedi.registry.TypeRegistry;
import java.lang.annotation.Annotation;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects definitions and builds containers from them. A builder is not thread-safe. */
public final class ContainerBuilder implements Binder {
    private final List<Scope> scopes;
    private final Bindings bindings = new Bindings();
    private boolean lastWins;
    private @Nullable Duration startTimeout;
    private System.@Nullable Logger logger;

    ContainerBuilder(List<Scope> scopes) {
        this.scopes = scopes;
    }

    /**
     * Lets a later definition replace each earlier definition that has the same key or name. By default such a
     * duplicate fails the build.
     */
    public ContainerBuilder lastWins() {
        lastWins = true;
        return this;
    }

    /**
     * Limits how long the container, and each of its children, may take to start. When the time is up, the starting
     * thread is interrupted and the start fails with {@code CANCELLED}.
     *
     * @throws DIException {@code INVALID} if the limit is not positive
     */
    public ContainerBuilder startTimeout(Duration limit) {
        if (limit.isNegative() || limit.isZero()) {
            throw DefinitionErrors.timeoutNotPositive().exception();
        }
        startTimeout = limit;
        return this;
    }

    /**
     * Sets the logger. The default is the logger named {@code io.github.scopedi}. The container checks only once, in
     * {@link #build()}, whether {@code DEBUG} is enabled.
     */
    public ContainerBuilder logger(System.Logger logger) {
        this.logger = requireNonNull(logger, "logger");
        return this;
    }

    /**
     * Checks the definitions and starts a container of the widest scope. Each call builds another container.
     *
     * @throws DIException if the definitions have problems, which are all listed in {@link DIException#problems()}, and
     *     then nothing has been started; or if starting fails, and then the objects that had started have been closed
     */
    public Container build() {
        return ScopeContainer.build(
                bindings,
                scopes,
                lastWins,
                logger != null ? logger : System.getLogger("io.github.scopedi"),
                startTimeout);
    }

    @Override
    public ContainerBuilder add(Def<?>... definitions) {
        bindings.add(definitions);
        return this;
    }

    @Override
    public ContainerBuilder addIfAbsent(Def<?>... defaults) {
        bindings.addIfAbsent(defaults);
        return this;
    }

    @Override
    public ContainerBuilder install(DIModule... modules) {
        bindings.install(modules);
        return this;
    }

    @Override
    public ContainerBuilder provide(Object holder) {
        bindings.provide(holder);
        return this;
    }

    @Override
    public <T> ContainerBuilder bind(Class<T> type, Class<? extends T> implementation) {
        bindings.bind(type, implementation);
        return this;
    }

    @Override
    public <T> ContainerBuilder bind(Key<T> key, Class<? extends T> implementation) {
        bindings.bind(key, implementation);
        return this;
    }

    @Override
    public ContainerBuilder bind(String type, String implementation) {
        bindings.bind(type, implementation);
        return this;
    }

    @Override
    public <T> ContainerBuilder override(Ref<T> original, Def<? extends T> replacement) {
        bindings.override(original, replacement);
        return this;
    }

    @Override
    public <T> ContainerBuilder override(Class<T> original, Def<? extends T> replacement) {
        bindings.override(original, replacement);
        return this;
    }

    @Override
    public ContainerBuilder override(DIModule module) {
        bindings.override(module);
        return this;
    }

    @Override
    public ContainerBuilder overrideChild(String childName, DIModule module) {
        bindings.overrideChild(childName, module);
        return this;
    }

    @Override
    public <T> ContainerBuilder decorate(Ref<T> original, Decorator<T> decorator) {
        bindings.decorate(original, decorator);
        return this;
    }

    @Override
    public <T> ContainerBuilder decorate(Class<T> original, Decorator<T> decorator) {
        bindings.decorate(original, decorator);
        return this;
    }

    @Override
    public ContainerBuilder allowNarrowerProviders() {
        bindings.allowNarrowerProviders();
        return this;
    }

    @Override
    public ContainerBuilder lazyScope(Scope scope, Factory<Container> finder) {
        bindings.lazyScope(scope, finder);
        return this;
    }

    @Override
    public ContainerBuilder scopeAnnotation(Class<? extends Annotation> annotation, Scope scope) {
        bindings.scopeAnnotation(annotation, scope);
        return this;
    }

    @Override
    public ContainerBuilder injectStatics(Class<?>... types) {
        bindings.injectStatics(types);
        return this;
    }

    @Override
    public ContainerBuilder onStart(Action<Resolver> action) {
        bindings.onStart(action);
        return this;
    }

    @Override
    public ContainerBuilder listen(ContainerListener listener) {
        bindings.listen(listener);
        return this;
    }

    @Override
    public ContainerBuilder autowire(TypeRegistry... registries) {
        bindings.autowire(registries);
        return this;
    }

    @Override
    public ContainerBuilder define(Class<?> owner, String member, Object value) {
        bindings.define(owner, member, value);
        return this;
    }

    @Override
    public ContainerBuilder defineGlobal(String member, Object value) {
        bindings.defineGlobal(member, value);
        return this;
    }

    /** Lists the names and types of the definitions that have been added so far. */
    @Override
    public String toString() {
        return "ContainerBuilder" + bindings;
    }
}
