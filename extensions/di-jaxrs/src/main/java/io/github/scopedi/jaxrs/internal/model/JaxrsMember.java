package io.github.scopedi.jaxrs.internal.model;

import io.github.scopedi.spi.InjectionPoint;
import jakarta.ws.rs.core.Context;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A field or a parameter whose value a JAX-RS implementation provides. Members are compared by identity. */
public final class JaxrsMember {
    /** The class of the object that is injected, which may have inherited the member. */
    public final Class<?> owner;

    /** The field, the constructor or the method. */
    public final AccessibleObject site;

    /** The index of the parameter, or -1 for a field. */
    public final int position;

    /** The type that the member has in {@link #owner}. */
    public final Type genericType;

    public final Class<?> type;

    /** Whether the member has {@code @Context} or a parameter annotation that this library knows. */
    public final boolean isAnnotated;

    /** Whether the member asks for a context, by its annotation or by its type alone. */
    public final boolean isContext;

    /** For a context of the type {@code Provider<T>}, the same member with the type {@code T}. */
    public final @Nullable JaxrsMember provided;

    private final AnnotatedElement element;
    private final AnnotatedElement annotated;

    private JaxrsMember(
            AnnotatedElement element, AnnotatedElement annotated, Class<?> owner, Type declared, boolean byType) {
        this.element = element;
        this.annotated = annotated;
        this.owner = owner;
        if (element instanceof Parameter parameter) {
            this.site = parameter.getDeclaringExecutable();
            this.position =
                    List.of(parameter.getDeclaringExecutable().getParameters()).indexOf(parameter);
        } else {
            this.site = (Field) element;
            this.position = -1;
        }
        this.genericType = InjectionPoint.typeIn(owner, declared);
        Type raw = genericType instanceof ParameterizedType generic ? generic.getRawType() : genericType;
        this.type = raw instanceof Class<?> known
                ? known
                : element instanceof Parameter parameter ? parameter.getType() : ((Field) element).getType();
        this.isAnnotated = JaxrsAnnotations.isAnnotated(annotated);
        this.isContext = annotated.isAnnotationPresent(Context.class) || (byType && !isAnnotated);
        Type inner = isContext ? JaxrsAnnotations.providedBy(genericType) : null;
        this.provided = inner == null ? null : new JaxrsMember(element, annotated, owner, inner, byType);
    }

    /** Describes a field or parameter that the container injects. Without an annotation, it counts as a context. */
    public static JaxrsMember ofInjectionPoint(AnnotatedElement point) {
        AnnotatedElement annotated = JaxrsAnnotations.annotatedElementOf(point);
        return point instanceof Parameter parameter
                ? new JaxrsMember(
                        point,
                        annotated,
                        parameter.getDeclaringExecutable().getDeclaringClass(),
                        parameter.getParameterizedType(),
                        true)
                : new JaxrsMember(
                        point, annotated, ((Field) point).getDeclaringClass(), ((Field) point).getGenericType(), true);
    }

    /** Describes an annotated field, or each parameter of an annotated method. */
    static List<JaxrsMember> allOf(AccessibleObject site, Class<?> owner) {
        return site instanceof Field field
                ? List.of(new JaxrsMember(field, field, owner, field.getGenericType(), false))
                : Stream.of(((Method) site).getParameters())
                        .map(parameter ->
                                new JaxrsMember(parameter, site, owner, parameter.getParameterizedType(), false))
                        .toList();
    }

    public Annotation[] annotations() {
        return annotated.getAnnotations();
    }

    public Class<?> declaringClass() {
        return ((Member) site).getDeclaringClass();
    }

    /** Returns the name of the field, the property or the parameter. */
    public String name() {
        if (annotated instanceof Method setter && setter.getName().matches("set.+")) {
            String property = setter.getName().substring("set".length());
            return Character.toLowerCase(property.charAt(0)) + property.substring(1);
        }
        return element instanceof Field field ? field.getName() : ((Parameter) element).getName();
    }

    @Override
    public String toString() {
        return type.getSimpleName() + " " + name() + " of " + declaringClass().getName();
    }
}
