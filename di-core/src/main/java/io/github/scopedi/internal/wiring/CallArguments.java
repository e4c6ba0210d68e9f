package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.types.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says which of the arguments of a {@code call} goes to which parameter. The others are injected. */
public final class CallArguments {
    /** Each widens to those after it. A {@code char} widens as a {@code short} does. */
    private static final List<Class<?>> NUMBERS =
            List.of(Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class);

    private final List<InjectionPoint> points;
    private final List<@Nullable Object> given;

    private CallArguments(List<InjectionPoint> points, List<@Nullable Object> given) {
        this.points = points;
        this.given = given;
    }

    /** Returns the argument for each place that has one. It is null only for a parameter that may be. */
    public static Map<Integer, @Nullable Object> match(List<InjectionPoint> points, @Nullable Object[] given) {
        return new CallArguments(points, Arrays.asList(given)).match();
    }

    /** Arguments keep their order, unless their types alone say where each belongs or that order cannot be kept. */
    private Map<Integer, @Nullable Object> match() {
        Map<Integer, @Nullable Object> byType = new HashMap<>();
        List<@Nullable Object> left = new ArrayList<>(given);
        takeByType(left, byType, false);
        if (left.isEmpty() && given.size() < points.size()) {
            return byType;
        }
        Map<Integer, @Nullable Object> inOrder = inOrder(false);
        inOrder = inOrder != null ? inOrder : inOrder(true);
        takeByType(left, byType, true);
        return inOrder != null ? inOrder : byType;
    }

    private void takeByType(List<@Nullable Object> left, Map<Integer, @Nullable Object> taken, boolean widening) {
        for (int place = 0; place < points.size(); place++) {
            for (int i = 0; i < left.size() && !taken.containsKey(place); i++) {
                Object argument = fitted(left.get(i), points.get(place), widening);
                if (argument != null) {
                    taken.put(place, argument);
                    left.remove(i);
                }
            }
        }
    }

    /**
     * Returns null unless all arguments find a place in their order, or all parameters an argument.
     *
     * @param nullFitsAny whether a null may also hold the place of a parameter that then has to be injected
     */
    private @Nullable Map<Integer, @Nullable Object> inOrder(boolean nullFitsAny) {
        Map<Integer, @Nullable Object> taken = new HashMap<>();
        int next = 0;
        for (int place = 0; place < points.size() && next < given.size(); place++) {
            Object argument = fitted(given.get(next), points.get(place), true);
            if (argument != null
                    || (given.get(next) == null && points.get(place).isOptional())) {
                taken.put(place, argument);
                next++;
            } else if (given.get(next) == null && nullFitsAny) {
                next++;
            }
        }
        return next == given.size() || taken.size() == points.size() ? taken : null;
    }

    /** Returns the argument as the parameter takes it, or null if it does not. */
    private static @Nullable Object fitted(@Nullable Object argument, InjectionPoint point, boolean widening) {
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
