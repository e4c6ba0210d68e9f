package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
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
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A constructor, method or field that the container calls or sets, with the points that it needs filled. */
public final class Site {
    private final Member member;
    private final List<Point> points;

    /**
     * Reads a member and makes it accessible. What stands in the way goes to {@code flaws}.
     *
     * @param owner the class that has or inherits it
     */
    <M extends AccessibleObject & Member> Site(M member, Class<?> owner, List<Problem> flaws) {
        this.member = member;
        List<Point> found = new ArrayList<>();
        if (member instanceof Executable executable) {
            Type[] types = executable.getGenericParameterTypes();
            Annotation[][] annotations = executable.getParameterAnnotations();
            for (int i = 0; i < types.length; i++) {
                found.add(point(member, i, Types.resolve(types[i], owner), annotations[i], flaws));
            }
        } else {
            Type type = Types.resolve(((Field) member).getGenericType(), owner);
            found.add(point(member, 0, type, member.getAnnotations(), flaws));
        }
        this.points = found;
        if (!member.trySetAccessible()) {
            Class<?> declaring = member.getDeclaringClass();
            flaws.add(DefinitionErrors.notOpened(
                    Members.describe(member),
                    declaring.getModule().getName(),
                    declaring.getPackageName(),
                    Site.class.getModule().isNamed()));
        }
    }

    private static Point point(Member member, int index, Type type, Annotation[] annotations, List<Problem> flaws) {
        return new Point(member, index, Annotations.key(type, annotations, member, flaws), annotations);
    }

    List<Point> points() {
        return points;
    }

    /** Returns whether it could be the implementation of an interface's method of this name. */
    boolean isNamed(String name) {
        return member.getName().equals(name) && Modifier.isPublic(member.getModifiers());
    }

    /**
     * Calls or sets the member; a null leaves a field as it is.
     *
     * @throws Throwable whatever the application's code threw, unwrapped
     */
    public @Nullable Object invoke(@Nullable Object target, @Nullable Object... arguments) throws Throwable {
        try {
            if (member instanceof Constructor<?> constructor) {
                return constructor.newInstance(arguments);
            }
            if (member instanceof Method method) {
                return method.invoke(target, arguments);
            }
            if (arguments[0] != null) {
                ((Field) member).set(target, arguments[0]);
            }
            return null;
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    /** Returns a faster way to call this constructor or method, or null if there is none. */
    @Nullable
    DirectCall directCall() {
        return DirectCall.of((Executable) member);
    }

    @Override
    public String toString() {
        return Members.describe(member);
    }
}
