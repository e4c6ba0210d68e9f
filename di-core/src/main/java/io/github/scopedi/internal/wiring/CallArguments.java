package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.types.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Assigns the arguments of {@code Resolver.call} to the method's parameters. The other parameters are injected. */
public final class CallArguments {
    /** The numeric types, each of which widens to those after it. A {@code char} widens as a {@code short} does. */
    private static final List<Class<?>> NUMBERS =
            List.of(Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class);

    private final List<InjectionPoint> points;
    private final List<@Nullable Object> given;

    private CallArguments(List<InjectionPoint> points, List<@Nullable Object> given) {
        this.points = points;
        this.given = given;
    }

    /** Returns the arguments by the index of their parameter. A value is null only for a nullable parameter. */
    public static Map<Integer, @Nullable Object> match(List<InjectionPoint> points, @Nullable Object[] given) {
        return new CallArguments(points, Arrays.asList(given)).match();
    }

    /**
     * Assigns the arguments to the parameters, normally in the order given. The arguments are assigned by type instead
     * in two cases: if there are fewer arguments than parameters and every argument fits without widening, or if the
     * arguments do not fit in the order given.
     */
    private Map<Integer, @Nullable Object> match() {
        Map<Integer, @Nullable Object> byType = new HashMap<>();
        List<@Nullable Object> remaining = new ArrayList<>(given);
        assignByType(remaining, byType, false);
        if (remaining.isEmpty() && given.size() < points.size()) {
            return byType;
        }
        Map<Integer, @Nullable Object> inOrder = inOrder(false);
        inOrder = inOrder != null ? inOrder : inOrder(true);
        assignByType(remaining, byType, true);
        return inOrder != null ? inOrder : byType;
    }

    private void assignByType(
            List<@Nullable Object> remaining, Map<Integer, @Nullable Object> assigned, boolean widening) {
        for (int position = 0; position < points.size(); position++) {
            for (int i = 0; i < remaining.size() && !assigned.containsKey(position); i++) {
                Object argument = convert(remaining.get(i), points.get(position), widening);
                if (argument != null) {
                    assigned.put(position, argument);
                    remaining.remove(i);
                }
            }
        }
    }

    /**
     * Assigns the arguments in the order given. Returns null unless every argument finds a parameter or every parameter
     * gets an argument.
     *
     * @param nullFitsAny whether a null argument may also stand at the position of a parameter that is not nullable.
     *     The container then injects that parameter.
     */
    private @Nullable Map<Integer, @Nullable Object> inOrder(boolean nullFitsAny) {
        Map<Integer, @Nullable Object> assigned = new HashMap<>();
        int next = 0;
        for (int position = 0; position < points.size() && next < given.size(); position++) {
            Object argument = convert(given.get(next), points.get(position), true);
            if (argument != null
                    || (given.get(next) == null && points.get(position).isOptional())) {
                assigned.put(position, argument);
                next++;
            } else if (given.get(next) == null && nullFitsAny) {
                next++;
            }
        }
        return next == given.size() || assigned.size() == points.size() ? assigned : null;
    }

    /** Returns the argument, widened if that is necessary and allowed, or null if it does not fit the parameter. */
    private static @Nullable Object convert(@Nullable Object argument, InjectionPoint point, boolean widening) {
        Class<?> type = Types.raw(point.key().type());
        if (argument == null || type.isInstance(argument)) {
            return argument;
        }
        int rank = NUMBERS.indexOf(argument instanceof Character ? Short.class : argument.getClass());
        if (!widening || rank < 0 || NUMBERS.indexOf(type) <= rank) {
            return null;
        }
        Number number = argument instanceof Character letter ? Integer.valueOf(letter) : (Number) argument;
        return switch (type.getSimpleName()) {
            case "Short" -> (Object) number.shortValue();
            case "Integer" -> (Object) number.intValue();
            case "Long" -> (Object) number.longValue();
            case "Float" -> (Object) number.floatValue();
            default -> (Object) number.doubleValue();
        };
    }
}
