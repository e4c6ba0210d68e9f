package io.github.scopedi.jaxrs.internal.model;

import io.github.scopedi.jaxrs.internal.reflect.Forwarding;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.Context;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A field, a setter or a parameter whose object the JAX-RS engine gives. */
public final class EngineMember {
    /** The engines' own are known by name, as a container is built before any engine is loaded. */
    private static final Pattern ANNOTATIONS = Pattern.compile("jakarta\\.ws\\.rs\\.(core\\.Context|\\w+Param)"
            + "|org\\.jboss\\.resteasy\\.annotations\\.(Form|Query|jaxrs\\.\\w+Param)"
            + "|org\\.glassfish\\.jersey\\.(server\\.Uri|media\\.multipart\\.FormDataParam)");

    /** The field, the constructor or the method. */
    public final AccessibleObject site;

    /** Its place among the parameters, or -1 for a field. */
    public final int position;

    public final Class<?> type;
    public final Type genericType;

    /** What bears its annotations. */
    private final AnnotatedElement element;

    /** Takes a field, a method with one parameter, or a parameter. */
    public EngineMember(AnnotatedElement element) {
        this.element = element;
        if (element instanceof Field field) {
            this.site = field;
            this.position = -1;
            this.type = field.getType();
            this.genericType = field.getGenericType();
        } else {
            Parameter parameter = element instanceof Method setter ? setter.getParameters()[0] : (Parameter) element;
            this.site = parameter.getDeclaringExecutable();
            this.position =
                    List.of(parameter.getDeclaringExecutable().getParameters()).indexOf(parameter);
            this.type = parameter.getType();
            this.genericType = parameter.getParameterizedType();
        }
    }

    /** Returns whether it has an annotation of JAX-RS or of an engine that says what it is to get. */
    public static boolean isMarked(AnnotatedElement element) {
        return Stream.of(element.getAnnotations())
                .anyMatch(annotation -> ANNOTATIONS
                        .matcher(annotation.annotationType().getName())
                        .matches());
    }

    /**
     * Returns the fields and setters of a class that are marked. For a resource or a provider, any annotation will do, as an
     * application may have taught the engine its own.
     */
    public static List<EngineMember> allOf(Class<?> type) {
        boolean anyAnnotation = Roles.isResource(type) || Roles.isProvider(type);
        return Roles.supertypes(type)
                .filter(declaring -> !declaring.isInterface() && !declaring.isRecord())
                .flatMap(EngineMember::settableIn)
                .filter(member -> isMarked(member) || (anyAnnotation && member.getAnnotations().length > 0))
                .filter(member -> !member.isAnnotationPresent(Inject.class))
                .map(EngineMember::new)
                .toList();
    }

    /** A final field has its annotation from the constructor's parameter, as Kotlin and Lombok write them. */
    private static Stream<AccessibleObject> settableIn(Class<?> declaring) {
        return Stream.concat(
                Stream.of(declaring.getDeclaredFields())
                        .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0),
                Stream.of(declaring.getDeclaredMethods())
                        .filter(method -> method.getName().startsWith("set")
                                && method.getParameterCount() == 1
                                && !method.isBridge()
                                && !Modifier.isStatic(method.getModifiers())));
    }

    public boolean isMarked() {
        return isMarked(element);
    }

    public boolean isContext() {
        return element.isAnnotationPresent(Context.class);
    }

    public Annotation[] annotations() {
        return element.getAnnotations();
    }

    public Class<?> declaringClass() {
        return ((Member) site).getDeclaringClass();
    }

    /** Returns the name of the field, the property or the parameter. */
    public String name() {
        if (element instanceof Method setter) {
            String property = setter.getName().substring("set".length());
            return property.isEmpty() ? property : Character.toLowerCase(property.charAt(0)) + property.substring(1);
        }
        return element instanceof Field field ? field.getName() : ((Parameter) element).getName();
    }

    /** Sets the field, or calls the setter and throws what that throws. */
    public void set(Object target, @Nullable Object value) throws Throwable {
        site.setAccessible(true);
        if (site instanceof Field field) {
            field.set(target, value);
        } else {
            Forwarding.call((Method) site, target, new Object[] {value});
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EngineMember member && element.equals(member.element);
    }

    @Override
    public int hashCode() {
        return element.hashCode();
    }

    @Override
    public String toString() {
        return type.getSimpleName() + " " + name() + " of " + declaringClass().getName();
    }
}
