package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A constructor, method or field that the container calls or sets, together with its injection points. */
public final class InjectionSite {
    /** The argument that sets a field to null. A null argument would leave the field unchanged. */
    public enum Clear {
        FIELD
    }

    private final Member member;
    private final List<InjectionPoint> points;

    /** Whether the member is skipped if there is no object for one of its injection points. */
    private final boolean optional;

    /**
     * Reads a member and makes it accessible. Any problem is reported to {@code diagnostics}.
     *
     * @param owner the class that declares or inherits the member
     */
    <M extends AccessibleObject & Member> InjectionSite(M member, Class<?> owner, Diagnostics diagnostics) {
        this(member, owner, List.of(), diagnostics);
    }

    /**
     * Reads a member whose injection points also have annotations elsewhere; see {@link PropertyAnnotations}.
     *
     * @param indirect those annotations for each injection point, or an empty list if no injection point has any
     */
    <M extends AccessibleObject & Member> InjectionSite(
            M member, Class<?> owner, List<Annotation[]> indirect, Diagnostics diagnostics) {
        this.member = member;
        this.points = new ArrayList<>();
        this.optional =
                !(member instanceof Constructor<?>) && Annotations.isOptionalInject(member.getDeclaredAnnotations());
        Type[] types = member instanceof Executable executable
                ? executable.getGenericParameterTypes()
                : new Type[] {((Field) member).getGenericType()};
        Annotation[][] own = member instanceof Executable executable
                ? executable.getParameterAnnotations()
                : new Annotation[][] {member.getDeclaredAnnotations()};
        for (int i = 0; i < types.length; i++) {
            Annotation[] annotations = indirect.isEmpty() ? own[i] : Annotations.join(own[i], indirect.get(i));
            TypeKey key = Annotations.key(Types.resolve(types[i], owner), annotations, member, diagnostics);
            InjectionPoint point = new InjectionPoint(member, i, key, annotations, optional);
            points.add(point);
            if (own[i].length > 0 && member instanceof Executable) {
                diagnostics.warnOfForeign(own[i], point, true);
            }
        }
        makeAccessible(member, diagnostics);
    }

    private InjectionSite(Field constant) {
        this.member = constant;
        this.points = List.of();
        this.optional = false;
    }

    /** Returns a site whose {@link #invoke} returns the value of a static field. */
    static InjectionSite reading(Field constant, Diagnostics diagnostics) {
        makeAccessible(constant, diagnostics);
        return new InjectionSite(constant);
    }

    private static <M extends AccessibleObject & Member> void makeAccessible(M member, Diagnostics diagnostics) {
        if (!member.trySetAccessible()) {
            diagnostics.problems.add(Members.notOpened(member));
        }
    }

    List<InjectionPoint> points() {
        return points;
    }

    /** Returns whether the member is public and has this name, so that it could implement an interface's method. */
    boolean isPublicAndNamed(String name) {
        return member.getName().equals(name) && Modifier.isPublic(member.getModifiers());
    }

    /**
     * Calls the constructor or method, or sets the field. A null argument leaves a field unchanged.
     *
     * @throws Throwable whatever the application's code threw, without the {@link InvocationTargetException}
     */
    public @Nullable Object invoke(@Nullable Object target, @Nullable Object... arguments) throws Throwable {
        try {
            if (member instanceof Constructor<?> constructor) {
                return constructor.newInstance(arguments);
            }
            if (member instanceof Method method) {
                return optional && Arrays.asList(arguments).contains(null) ? null : method.invoke(target, arguments);
            }
            if (points.isEmpty()) {
                return ((Field) member).get(null);
            }
            if (arguments[0] != null) {
                ((Field) member).set(target, arguments[0] == Clear.FIELD ? null : arguments[0]);
            }
            return null;
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    /** Returns a faster way to call this constructor or method, or null if there is none. */
    @Nullable
    DirectCall directCall() {
        return member instanceof Executable executable ? DirectCall.of(executable) : null;
    }

    @Override
    public String toString() {
        return Members.describe(member);
    }
}
