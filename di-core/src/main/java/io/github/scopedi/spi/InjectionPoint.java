package io.github.scopedi.spi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Key;
import io.github.scopedi.internal.runtime.SpiSupport;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Annotations;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.List;

/**
 * A field or a parameter that the container injects. An integration uses injection points to tell whether a class that
 * another framework creates would have needed the container. An injection point is immutable.
 */
public final class InjectionPoint {
    private final io.github.scopedi.internal.wiring.InjectionPoint point;

    private InjectionPoint(io.github.scopedi.internal.wiring.InjectionPoint point) {
        this.point = point;
    }

    /**
     * Returns the injection points that {@link io.github.scopedi.Def#wired} would fill in a class, in the order of
     * injection. The parameters of the constructor come first, and then the {@linkplain #ofMembers members}.
     *
     * <p>The class needs no definition, and is not validated. If the container could not wire the class, the list holds
     * only the injection points that could be read.
     *
     * @param container the container that caches what is read from the class
     * @return an unmodifiable list
     */
    public static List<InjectionPoint> ofClass(Container container, Class<?> type) {
        return listOf(SpiSupport.planOf(container).blueprint.wiredRecipe(requireNonNull(type, "type"), false));
    }

    /**
     * Works like {@link #ofClass}, but leaves out the constructor. These are the fields and method parameters that
     * {@link Container#inject} would fill in an existing object.
     */
    public static List<InjectionPoint> ofMembers(Container container, Class<?> type) {
        return listOf(recipesOf(container).members(requireNonNull(type, "type"), false));
    }

    private static Recipes recipesOf(Container container) {
        return SpiSupport.planOf(container).blueprint.recipes;
    }

    private static List<InjectionPoint> listOf(Recipe recipe) {
        return recipe.points().stream().map(InjectionPoint::new).toList();
    }

    /**
     * Returns the key that a field stands for: its generic type, and the name or qualifier among its own annotations. The
     * field needs no {@code @Inject}.
     *
     * @throws io.github.scopedi.DIException {@code INVALID} if the field's type contains a type variable, or if the field
     *     has two different names or qualifiers
     */
    public static Key<?> keyOf(Field field) {
        return Annotations.keyOf(requireNonNull(field, "field"));
    }

    /**
     * Returns the type that an inherited member has in a subclass. Each type variable that the subclass fixes is replaced,
     * as it is for the container's own injection points.
     *
     * @param declared the generic type of a field or parameter of {@code subclass} or of one of its supertypes
     */
    public static Type typeIn(Class<?> subclass, Type declared) {
        return Types.resolve(requireNonNull(declared, "declared"), requireNonNull(subclass, "subclass"));
    }

    /** Returns the {@link Field} or the {@link java.lang.reflect.Parameter}. */
    public AnnotatedElement element() {
        return point.element();
    }

    /**
     * Returns whether the container skips the field or method if no definition fits, as it does for Guice's
     * {@code @Inject(optional = true)}. The result is false for an injection point that is merely {@code @Nullable}.
     */
    public boolean isSkippedIfMissing() {
        return point.isLeftAloneIfMissing();
    }

    /**
     * Returns whether this injection point is a field that is null in an object. The result is false for a parameter, and
     * for a field whose package is not open to the container.
     *
     * @throws IllegalArgumentException if this injection point is a field that the object does not have
     */
    public boolean isNullFieldIn(Object object) {
        return point.isUnsetFieldOf(requireNonNull(object, "object"));
    }

    /** Returns a description of the field or parameter for an error message. */
    @Override
    public String toString() {
        return point.toString();
    }
}
