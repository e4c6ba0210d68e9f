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
    /**
     * Setting up a {@link DirectCall} takes as long as a thousand calls, so a recipe is called through reflection until
     * it has been used this often.
     */
    private static final int CALLS_BEFORE_DIRECT = 100;

    private final @Nullable InjectionSite creator;
    private final List<InjectionSite> members;
    private final List<InjectionSite> postConstruct;
    private final List<InjectionSite> preDestroy;
    private final Diagnostics diagnostics;
    private final List<InjectionPoint> points = new ArrayList<>();

    // These fields are not synchronized. If two threads call create() at once, a call may go uncounted or the direct
    // call may be set up twice, and both are harmless.
    private int calls;
    private @Nullable DirectCall direct;

    Recipe(
            @Nullable InjectionSite creator,
            List<InjectionSite> members,
            List<InjectionSite> postConstruct,
            List<InjectionSite> preDestroy,
            Diagnostics diagnostics) {
        this.creator = creator;
        this.members = members;
        this.postConstruct = postConstruct;
        this.preDestroy = preDestroy;
        this.diagnostics = diagnostics;
        if (creator != null) {
            points.addAll(creator.points());
        }
        for (InjectionSite member : members) {
            points.addAll(member.points());
        }
    }

    static Recipe calling(InjectionSite method, Diagnostics diagnostics) {
        return new Recipe(method, List.of(), List.of(), List.of(), diagnostics);
    }

    /** Returns a recipe that cannot be used and only reports a problem. */
    static Recipe refused(Problem problem) {
        Diagnostics diagnostics = new Diagnostics();
        diagnostics.problems.add(problem);
        return new Recipe(null, List.of(), List.of(), List.of(), diagnostics);
    }

    /** Returns the injection points, in the order in which {@link #create} and {@link #inject} take their arguments. */
    public List<InjectionPoint> points() {
        return points;
    }

    /** Returns the reasons why this recipe cannot be used. The list is empty for a valid recipe. */
    public List<Problem> problems() {
        return diagnostics.problems;
    }

    /** Returns the warnings about those annotations of the class that the container ignores. */
    public List<String> warnings() {
        return diagnostics.warnings;
    }

    /**
     * Works like {@link #create(Object, Object[])}. A recipe that is used often, and has no injected members or
     * {@code @PostConstruct} methods, switches to a {@link DirectCall}, which needs no array of arguments.
     */
    public @Nullable Object create(@Nullable Object target, Arguments source) throws Throwable {
        DirectCall known = direct;
        if (known != null) {
            return known.invoke(target, source);
        }
        @Nullable Object[] arguments = new Object[points.size()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = source.argument(i);
        }
        if (calls < CALLS_BEFORE_DIRECT
                && ++calls >= CALLS_BEFORE_DIRECT
                && members.isEmpty()
                && postConstruct.isEmpty()) {
            direct = requireNonNull(creator).directCall();
        }
        return create(target, arguments);
    }

    /**
     * Calls the constructor, or the method on {@code target}. Then injects the members of the result and calls its
     * {@code @PostConstruct} methods.
     */
    public @Nullable Object create(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
        if (members.isEmpty() && postConstruct.isEmpty()) {
            return requireNonNull(creator).invoke(target, arguments);
        }
        Object object = construct(target, arguments);
        injectConstructed(object, arguments);
        postConstruct(object);
        return object;
    }

    /** Does the first step of {@link #create(Object, Object[])}, which is to call the constructor or the method. */
    public Object construct(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
        InjectionSite site = requireNonNull(creator);
        return requireNonNull(
                site.invoke(target, Arrays.copyOf(arguments, site.points().size())));
    }

    /** Injects the members of the object that {@link #construct} returned. Pass the same arguments to both methods. */
    public void injectConstructed(Object object, @Nullable Object[] arguments) throws Throwable {
        inject(
                object,
                Arrays.copyOfRange(arguments, requireNonNull(creator).points().size(), arguments.length));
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
            if (method.isPublicAndNamed("close")) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        return String.valueOf(creator);
    }
}
