package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.errors.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says how to create, inject, start and stop one kind of object. All dependencies are fetched before the constructor or
 * any other member is called, so a missing dependency never leaves a half-injected object behind.
 */
public final class Recipe {
    /** So many calls are worth a {@link DirectCall}, which takes as long to set up as a thousand of them. */
    private static final int CALLS_BEFORE_DIRECT = 100;

    private final @Nullable InjectionSite maker;
    private final List<InjectionSite> members;
    private final List<InjectionSite> postConstruct;
    private final List<InjectionSite> preDestroy;
    private final Diagnostics diagnostics;
    private final List<InjectionPoint> points = new ArrayList<>();

    // A race on these only counts a call too few, or sets the direct call up twice.
    private int calls;
    private @Nullable DirectCall direct;

    Recipe(
            @Nullable InjectionSite maker,
            List<InjectionSite> members,
            List<InjectionSite> postConstruct,
            List<InjectionSite> preDestroy,
            Diagnostics diagnostics) {
        this.maker = maker;
        this.members = members;
        this.postConstruct = postConstruct;
        this.preDestroy = preDestroy;
        this.diagnostics = diagnostics;
        if (maker != null) {
            points.addAll(maker.points());
        }
        for (InjectionSite member : members) {
            points.addAll(member.points());
        }
    }

    static Recipe calling(InjectionSite method, Diagnostics diagnostics) {
        return new Recipe(method, List.of(), List.of(), List.of(), diagnostics);
    }

    /** Returns a recipe that cannot be used and only reports a problem. */
    static Recipe refused(Problem flaw) {
        Diagnostics diagnostics = new Diagnostics();
        diagnostics.problems.add(flaw);
        return new Recipe(null, List.of(), List.of(), List.of(), diagnostics);
    }

    /** Returns the injection points, in the order in which {@link #make} and {@link #inject} take their arguments. */
    public List<InjectionPoint> points() {
        return points;
    }

    /** Returns the reasons why this recipe cannot be used. The list is empty for a valid recipe. */
    public List<Problem> problems() {
        return diagnostics.problems;
    }

    /** Returns the warnings about what the class asks for and the container ignores. */
    public List<String> warnings() {
        return diagnostics.warnings;
    }

    /** As {@link #make(Object, Object[])}. Once it is used often, a plain constructor or method needs no array. */
    public @Nullable Object make(@Nullable Object holder, Arguments source) throws Throwable {
        DirectCall known = direct;
        if (known != null) {
            return known.invoke(holder, source);
        }
        @Nullable Object[] arguments = new Object[points.size()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = source.argument(i);
        }
        if (calls < CALLS_BEFORE_DIRECT
                && ++calls >= CALLS_BEFORE_DIRECT
                && members.isEmpty()
                && postConstruct.isEmpty()) {
            direct = requireNonNull(maker).directCall();
        }
        return make(holder, arguments);
    }

    /** Calls the constructor, or the method on {@code holder}, then injects and post-constructs the result. */
    public @Nullable Object make(@Nullable Object holder, @Nullable Object[] arguments) throws Throwable {
        if (members.isEmpty() && postConstruct.isEmpty()) {
            return requireNonNull(maker).invoke(holder, arguments);
        }
        Object object = makeUnstarted(holder, arguments);
        postConstruct(object);
        return object;
    }

    /** As {@link #make(Object, Object[])}, but leaves {@link #postConstruct} to the caller. */
    public Object makeUnstarted(@Nullable Object holder, @Nullable Object[] arguments) throws Throwable {
        InjectionSite site = requireNonNull(maker);
        int taken = site.points().size();
        Object object = requireNonNull(site.invoke(holder, Arrays.copyOf(arguments, taken)));
        inject(object, Arrays.copyOfRange(arguments, taken, arguments.length));
        return object;
    }

    /** Sets the injected fields and calls the injected methods. The object is null for a recipe of static members. */
    public void inject(@Nullable Object object, @Nullable Object[] arguments) throws Throwable {
        int from = 0;
        for (InjectionSite member : members) {
            int to = from + member.points().size();
            member.invoke(object, Arrays.copyOfRange(arguments, from, to));
            from = to;
        }
    }

    public boolean hasPostConstruct() {
        return !postConstruct.isEmpty();
    }

    public void postConstruct(Object object) throws Throwable {
        for (InjectionSite method : postConstruct) {
            method.invoke(object);
        }
    }

    public List<InjectionSite> preDestroy() {
        return preDestroy;
    }

    /** Returns whether {@code close()} is among the {@code @PreDestroy} methods, and so must not be called again. */
    public boolean preDestroyCloses() {
        for (InjectionSite method : preDestroy) {
            if (method.isNamed("close")) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        return String.valueOf(maker);
    }
}
