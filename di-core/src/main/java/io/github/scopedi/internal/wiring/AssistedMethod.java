package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.AssistedErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** One method of an {@link AssistedFactory}: what it makes, and which of its arguments fills which point of that. */
public final class AssistedMethod {
    /** What {@link #argumentFor} gives for a point that the container fills. */
    public static final int INJECTED = -1;

    private final Method method;
    private final Type product;
    private final Recipe recipe;

    /** The type of each argument, named by the value of its {@code @Assisted}. */
    private final List<TypeKey> arguments = new ArrayList<>();

    AssistedMethod(Method method, Class<?> factory, Type product, Diagnostics diagnostics) {
        this.method = method;
        this.product = product;
        for (InjectionPoint parameter : new InjectionSite(method, factory, new Diagnostics()).points()) {
            TypeKey key =
                    TypeKey.of(parameter.key().type()).named(Objects.requireNonNullElse(parameter.assisted(), ""));
            if (arguments.contains(key)) {
                diagnostics.flaws.add(AssistedErrors.argumentsAlike(toString(), Types.name(key.type())));
            }
            arguments.add(key);
        }
        this.recipe = read(Types.raw(product));
        if (diagnostics.flaws.isEmpty() && recipe.problems().isEmpty()) {
            diagnostics.flaws.addAll(mismatches(recipe));
        }
    }

    /** Of several {@code @AssistedInject} constructors, it takes the one that suits its arguments. */
    private Recipe read(Class<?> type) {
        List<Constructor<?>> marked =
                Constructors.those(type.getDeclaredConstructors(), AnnotationKind.ASSISTED_INJECT::isOn);
        if (marked.size() < 2 || Types.isAbstract(type)) {
            return new ClassReader(type).readAll(false);
        }
        List<Recipe> suiting = marked.stream()
                .map(constructor -> new ClassReader(type).readWith(constructor, false))
                .filter(candidate -> mismatches(candidate).isEmpty())
                .toList();
        return suiting.size() == 1
                ? suiting.get(0)
                : Recipe.refused(AssistedErrors.notOneConstructor(toString(), Types.name(type), suiting.size()));
    }

    private List<Problem> mismatches(Recipe candidate) {
        List<Problem> found = new ArrayList<>();
        BitSet used = new BitSet();
        for (InjectionPoint point : candidate.points()) {
            int argument = argumentFor(point);
            if (argument != INJECTED) {
                used.set(argument);
            } else if (point.assisted() != null) {
                found.add(AssistedErrors.noArgument(point.toString(), toString()));
            }
        }
        for (int i = used.nextClearBit(0); i < arguments.size(); i = used.nextClearBit(i + 1)) {
            found.add(AssistedErrors.spareArgument(i + 1, toString(), Types.name(product)));
        }
        return found;
    }

    /** Returns the place of the argument with a point's value and its very type, or else of the only one that fits. */
    public int argumentFor(InjectionPoint point) {
        String value = point.assisted();
        if (value == null) {
            return INJECTED;
        }
        TypeKey wanted = TypeKey.of(Types.resolve(point.key().type(), product)).named(value);
        if (arguments.contains(wanted)) {
            return arguments.indexOf(wanted);
        }
        List<TypeKey> fitting = arguments.stream()
                .filter(key -> key.hasLabelOf(wanted) && Types.fits(key.type(), wanted.type(), false))
                .toList();
        return fitting.size() == 1 ? arguments.indexOf(fitting.get(0)) : INJECTED;
    }

    public Type product() {
        return product;
    }

    public Recipe recipe() {
        return recipe;
    }

    @Override
    public String toString() {
        return Members.describe(method);
    }
}
