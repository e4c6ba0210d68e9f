package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.INVALID;

import java.util.List;

/** Why an interface cannot be an assisted factory. */
public final class AssistedErrors {
    private AssistedErrors() {}

    public static Problem notAnInterface(String type) {
        return new Problem(
                INVALID, type + " cannot be an assisted factory.", "make it an interface that is not sealed");
    }

    public static Problem makesNoObject(String method) {
        return new Problem(
                INVALID,
                method + " does not return an object of a class.",
                "have it return what it makes, or make it a default method");
    }

    public static Problem resultIsHidden(String method) {
        return new Problem(
                INVALID,
                method + " is in a public interface, but its return type is not public.",
                "make both public, or neither");
    }

    public static Problem notOneImplementation(String method, String result, List<String> fitting) {
        return fitting.isEmpty()
                ? new Problem(
                        INVALID,
                        method + " returns " + result + ", which cannot be constructed.",
                        "list an implementation of it in Def.assisted")
                : new Problem(
                        AMBIGUOUS,
                        "several implementations fit " + method + ": " + Names.list(fitting) + ".",
                        "list only one, or have the method return the class that it makes");
    }

    public static Problem notOneConstructor(String method, String product, int count) {
        return new Problem(
                INVALID,
                product + " has " + count + " @AssistedInject constructors that take the arguments of " + method + ".",
                "give it exactly one");
    }

    public static Problem argumentsAlike(String method, String type) {
        return new Problem(
                INVALID,
                method + " has several parameters of type " + type + " that cannot be told apart.",
                "give each an @Assisted(\"value\") of its own, there and in the constructor");
    }

    public static Problem noArgument(String point, String method) {
        return new Problem(
                INVALID,
                point + " is @Assisted, but " + method + " has no one parameter of its type and value.",
                "add the parameter to the method, or make the two agree");
    }

    public static Problem spareArgument(int number, String method, String product) {
        return new Problem(
                INVALID,
                "parameter " + number + " of " + method + " fills nothing in " + product + ".",
                "mark a parameter of the constructor @Assisted, with the same type and value, or remove this one");
    }
}
