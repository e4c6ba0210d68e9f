package io.github.scopedi.spi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIModule;
import io.github.scopedi.Resolver;
import io.github.scopedi.internal.define.HookModule;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import org.jspecify.annotations.Nullable;

/**
 * Lets another framework inject its own members into the container's objects, as JAX-RS does with {@code @QueryParam}.
 * A hook can do two things. It can {@linkplain #claims claim} an injection point that the container would otherwise
 * resolve, such as a constructor parameter. It can also {@linkplain #injectMembers inject members} that the container
 * does not know, such as fields without {@code @Inject}. If the framework has its own rule for choosing a constructor,
 * the hook can also {@linkplain #constructorOf apply that rule}.
 *
 * <p>Install a hook with {@code binder.install(InjectionHook.module(hook))}. The hook applies to the definitions of that
 * builder and of all its children. A child's hook does not apply to the definitions of the child's parent.
 *
 * <h2>Several hooks</h2>
 *
 * <p>Hooks are in the order of their installation. The hooks of overriding modules follow those of the application, and
 * a child's hooks follow its parent's. A hook that {@linkplain Object#equals equals} an earlier hook is ignored, so a
 * module that always installs the same hook may be installed any number of times.
 *
 * <p>Every hook injects its members, in that order. If several hooks claim one injection point, only the last of them
 * provides the value. So in both cases a later hook overrides an earlier hook.
 *
 * <h2>Threads</h2>
 *
 * <p>The container calls a hook from any thread, and from several threads at once. It may call {@link #claims},
 * {@link #constructorOf} and {@link #hasMembersIn} while it holds a lock. Those three methods must therefore decide from
 * their argument alone, and must not block, throw or use a container. The other methods run on the thread that creates
 * the object, like a factory. If they throw, the creation fails as it does when a factory throws.
 */
public interface InjectionHook {
    /** Returns a module that installs a hook. */
    static DIModule module(InjectionHook hook) {
        return new HookModule(requireNonNull(hook, "hook"));
    }

    /**
     * Returns whether this hook provides the value of an injection point. The container then looks for no definition, so
     * {@code build()} does not check that injection point.
     *
     * @param element a {@link java.lang.reflect.Field} or a {@link java.lang.reflect.Parameter} that the container injects
     */
    boolean claims(AnnotatedElement element);

    /**
     * Returns the value for an injection point that this hook has claimed. The container asks each time it injects.
     *
     * @param deps the resolver of the object that is being injected; what it provides counts as that object's dependency
     * @return a value of the element's type, or null to pass null to a parameter or to leave a field unchanged
     */
    @Nullable
    Object valueFor(AnnotatedElement element, Resolver deps);

    /**
     * Returns the constructor that the container is to call for a wired class, or null to leave the choice to the
     * container. A constructor with {@code @Inject} takes precedence. If several hooks choose, the last of them decides.
     */
    default @Nullable Constructor<?> constructorOf(Class<?> type) {
        return null;
    }

    /**
     * Returns whether {@link #injectFields} or {@link #injectMembers} has anything to do for a class. The container asks at
     * most once for each definition whose constructor it calls, and for each constructor that an assisted factory calls.
     */
    boolean hasMembersIn(Class<?> type);

    /**
     * Sets those of this hook's fields that an {@code @Inject} method may read. This method runs for the same objects as
     * {@link #injectMembers}, but directly after the constructor, before the container injects its own members.
     *
     * @param deps the object's resolver; what it provides counts as the object's dependency
     */
    default void injectFields(Object object, Resolver deps) throws Throwable {}

    /**
     * Injects this hook's members into an object that the container has just constructed. This method runs after the
     * container has injected its own members, and before {@code @PostConstruct}. It does not run for the result of a
     * factory or of a {@code @Provides} method, for a value, or for the argument of {@link Resolver#inject}.
     *
     * @param deps the object's resolver; what it provides counts as the object's dependency
     */
    void injectMembers(Object object, Resolver deps) throws Throwable;
}
