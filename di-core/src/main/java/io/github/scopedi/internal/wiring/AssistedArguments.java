package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.scopedi.internal.errors.AssistedErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Matches the arguments of an assisted factory's method with the injection points of its product, which is the object
 * that the method creates. If an argument or an injection point has no match, this class works out the most likely
 * mistake.
 */
final class AssistedArguments {
    /** The index that stands for no argument. */
    static final int NONE = -1;

    /**
     * The reasons why an argument may fail to match the injection point that it was meant for, the most likely first.
     */
    enum Mistake {
        /** The injection point lacks {@code @Assisted}, and has the same name as the method's parameter. */
        UNMARKED_WITH_SAME_NAME,
        /** The argument and the injection point have different {@code @Assisted} values. */
        OTHER_VALUE,
        /** The injection point lacks {@code @Assisted}, and has the argument's exact type and no qualifier. */
        UNMARKED_WITH_SAME_TYPE,
        /** The {@code @Assisted} values are the same, but the argument's type does not fit the injection point. */
        OTHER_TYPE,
        /**
         * The injection point lacks {@code @Assisted}. The argument would fit, but the injection point has a qualifier
         * or a more general type, so it is probably meant to be injected.
         */
        UNMARKED,
        /** No injection point resembles the argument, or no argument resembles the injection point. */
        NO_COUNTERPART
    }

    /** One mistake, and the problem that reports it. */
    record Mismatch(Mistake mistake, Problem problem) {}

    private final String method;
    private final Type product;
    private final List<InjectionPoint> parameters;

    /** The type of each argument, with the value of its {@code @Assisted} as the key's name. */
    private final List<TypeKey> keys = new ArrayList<>();

    AssistedArguments(Method method, Class<?> factory, Type product) {
        this.method = Members.describe(method);
        this.product = product;
        this.parameters = new InjectionSite(method, factory, new Diagnostics()).points();
        for (InjectionPoint parameter : parameters) {
            keys.add(TypeKey.of(parameter.key().type()).named(requireNonNullElse(parameter.assisted(), "")));
        }
    }

    /** Returns a problem for each argument that has the type and the {@code @Assisted} value of an earlier argument. */
    List<Problem> duplicates() {
        List<Problem> problems = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            if (keys.indexOf(keys.get(i)) < i) {
                problems.add(AssistedErrors.argumentsAlike(
                        method, Types.name(keys.get(i).type())));
            }
        }
        return problems;
    }

    /**
     * Returns the index of the argument for an injection point, or {@link #NONE}. Among the arguments with the same
     * {@code @Assisted} value, this is the argument of exactly the same type, or else the only one whose type fits.
     */
    int indexFor(InjectionPoint point) {
        String value = point.assisted();
        if (value == null) {
            return NONE;
        }
        TypeKey wanted = TypeKey.of(typeOf(point)).named(value);
        if (keys.contains(wanted)) {
            return keys.indexOf(wanted);
        }
        List<TypeKey> fitting = keys.stream()
                .filter(key -> key.hasLabelOf(wanted) && Types.fits(key.type(), wanted.type(), false))
                .toList();
        return fitting.size() == 1 ? keys.indexOf(fitting.get(0)) : NONE;
    }

    private Type typeOf(InjectionPoint point) {
        Type type = Types.resolve(point.key().type(), product);
        return type instanceof Class<?> raw ? Types.box(raw) : type;
    }

    /**
     * Returns the reasons why the arguments do not match these injection points, the most likely mistake first. The
     * list is empty if every argument is used and every {@code @Assisted} injection point is filled.
     */
    List<Mismatch> mismatches(List<InjectionPoint> points) {
        List<Integer> unused =
                new ArrayList<>(IntStream.range(0, keys.size()).boxed().toList());
        List<InjectionPoint> unfilled = new ArrayList<>();
        for (InjectionPoint point : points) {
            int argument = indexFor(point);
            unused.remove(Integer.valueOf(argument));
            if (argument == NONE) {
                unfilled.add(point);
            }
        }
        List<Mismatch> found = new ArrayList<>();
        for (Mistake mistake : Mistake.values()) {
            for (Integer argument : List.copyOf(unused)) {
                List<InjectionPoint> suspects = unfilled.stream()
                        .filter(point -> mistakeBetween(argument, point) == mistake)
                        .toList();
                if (mistake != Mistake.NO_COUNTERPART && !suspects.isEmpty()) {
                    found.add(new Mismatch(mistake, explain(mistake, argument, suspects)));
                    unused.remove(argument);
                    // If several injection points lack @Assisted, all stay unfilled, because the next argument may be
                    // meant for any of them.
                    if (suspects.size() == 1 || suspects.get(0).assisted() != null) {
                        unfilled.remove(suspects.get(0));
                    }
                }
            }
        }
        for (InjectionPoint point : unfilled) {
            if (point.assisted() != null) {
                found.add(new Mismatch(Mistake.NO_COUNTERPART, AssistedErrors.noArgument(point.toString(), method)));
            }
        }
        for (int argument : unused) {
            found.add(new Mismatch(
                    Mistake.NO_COUNTERPART, AssistedErrors.spareArgument(argument + 1, method, Types.name(product))));
        }
        return found;
    }

    private Mistake mistakeBetween(int argument, InjectionPoint point) {
        TypeKey key = keys.get(argument);
        boolean fits = Types.fits(key.type(), typeOf(point), false);
        String value = point.assisted();
        if (value != null) {
            if (value.equals(key.name())) {
                return fits ? Mistake.NO_COUNTERPART : Mistake.OTHER_TYPE;
            }
            return fits ? Mistake.OTHER_VALUE : Mistake.NO_COUNTERPART;
        }
        if (!fits) {
            return Mistake.NO_COUNTERPART;
        }
        String name = point.memberName();
        if (name != null && name.equals(parameters.get(argument).memberName())) {
            return Mistake.UNMARKED_WITH_SAME_NAME;
        }
        return key.type().equals(typeOf(point)) && !point.key().isLabelled()
                ? Mistake.UNMARKED_WITH_SAME_TYPE
                : Mistake.UNMARKED;
    }

    private Problem explain(Mistake mistake, int argument, List<InjectionPoint> suspects) {
        InjectionPoint point = suspects.get(0);
        String parameter = parameters.get(argument).toString();
        TypeKey key = keys.get(argument);
        String value = requireNonNull(key.name());
        return switch (mistake) {
            case OTHER_VALUE ->
                AssistedErrors.valuesDiffer(point.toString(), requireNonNull(point.assisted()), parameter, value);
            case OTHER_TYPE ->
                AssistedErrors.typesDiffer(
                        point.toString(), Types.name(typeOf(point)), parameter, Types.name(key.type()));
            default ->
                AssistedErrors.notMarked(suspects.stream().map(Object::toString).toList(), parameter, value);
        };
    }
}
