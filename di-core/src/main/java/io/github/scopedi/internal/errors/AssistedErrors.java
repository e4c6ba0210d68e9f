package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.INVALID;

import java.util.List;
import java.util.Map;

/** The errors for an interface that cannot be an assisted factory, or whose methods do not match the constructors. */
public final class AssistedErrors {
    private AssistedErrors() {}

    public static Problem notAnInterface(String type) {
        return new Problem(
                INVALID,
                type + " cannot be an assisted factory.",
                "declare the factory as an interface that is not sealed");
    }

    public static Problem createsNoObject(String method) {
        return new Problem(
                INVALID,
                method + " does not return an object of a class.",
                "return the type that the method should create, or make the method a default method");
    }

    public static Problem resultIsHidden(String method) {
        return new Problem(
                INVALID,
                method + " is in a public interface, but its return type is not public.",
                "make the return type public, or make the interface package-private");
    }

    public static Problem notOneImplementation(String method, String result, List<String> fitting) {
        return fitting.isEmpty()
                ? new Problem(
                        INVALID,
                        method + " returns " + result + ", which cannot be constructed.",
                        "list an implementation of that type in Def.assisted")
                : new Problem(
                        AMBIGUOUS,
                        "several implementations fit " + method + ": " + Names.list(fitting) + ".",
                        "list only one implementation, or have the method return the class that it creates");
    }

    /**
     * Reports that none of several constructors takes a method's arguments.
     *
     * @param reasons the problems of each constructor. The first problem of the first constructor supplies the fix.
     */
    public static Problem noConstructorMatches(String method, String product, Map<?, List<Problem>> reasons) {
        StringBuilder what = new StringBuilder(
                "no @AssistedInject constructor of " + product + " takes the arguments of " + method + ".");
        reasons.forEach((constructor, problems) ->
                problems.forEach(problem -> what.append("\n  " + constructor + ": " + problem.what())));
        return new Problem(
                INVALID,
                what.toString(),
                reasons.values().iterator().next().get(0).fix());
    }

    /**
     * Reports that several constructors take a method's arguments.
     *
     * @param suspects the parameters that would tell the constructors apart if they were marked {@code @Assisted}
     */
    public static Problem severalConstructorsMatch(
            String method, String product, List<?> constructors, List<String> suspects) {
        String keepOne = "keep @AssistedInject on only one of these constructors";
        return new Problem(
                INVALID,
                "several @AssistedInject constructors of " + product + " take the arguments of " + method + ": "
                        + Names.list(constructors) + ".",
                suspects.isEmpty()
                        ? keepOne
                        : "if a caller is meant to pass " + String.join(" or ", suspects)
                                + ", mark it @Assisted; otherwise " + keepOne);
    }

    /**
     * Reports a parameter of a factory method that no injection point takes, probably because {@code @Assisted} was
     * forgotten.
     *
     * @param suspects the injection points that the parameter would fit
     */
    public static Problem notMarked(List<String> suspects, String parameter, String value) {
        return new Problem(
                INVALID,
                String.join(" and ", suspects) + (suspects.size() == 1 ? " is" : " are")
                        + " not marked @Assisted, so nothing takes " + parameter + ".",
                "mark " + String.join(" or ", suspects) + " " + assisted(value)
                        + ", or remove the parameter from the method");
    }

    public static Problem valuesDiffer(String point, String pointValue, String parameter, String parameterValue) {
        return new Problem(
                INVALID,
                point + hasValue(pointValue) + ", but " + parameter + hasValue(parameterValue) + ".",
                "give both the same @Assisted value");
    }

    public static Problem typesDiffer(String point, String pointType, String parameter, String parameterType) {
        return new Problem(
                INVALID,
                point + " has the type " + pointType + ", but " + parameter + " has the type " + parameterType + ".",
                "give both the same type, because an @Assisted argument is never converted");
    }

    private static String hasValue(String value) {
        return value.isEmpty() ? " has no @Assisted value" : " is " + assisted(value);
    }

    private static String assisted(String value) {
        return value.isEmpty() ? "@Assisted" : "@Assisted(" + Names.quote(value) + ")";
    }

    public static Problem argumentsAlike(String method, String type) {
        return new Problem(
                INVALID,
                method + " has several parameters of type " + type + " that cannot be told apart.",
                "give each parameter its own @Assisted(\"value\"), in the method and in the constructor");
    }

    public static Problem noArgument(String point, String method) {
        return new Problem(
                INVALID,
                point + " is @Assisted, but " + method
                        + " does not have exactly one parameter with the same type and @Assisted value.",
                "add the parameter to the method, or give both the same type and @Assisted value");
    }

    public static Problem spareArgument(int number, String method, String product) {
        return new Problem(
                INVALID,
                "parameter " + number + " of " + method + " matches no @Assisted injection point of " + product + ".",
                "mark a parameter of the constructor @Assisted, with the same type and value, or remove the parameter from the method");
    }
}
