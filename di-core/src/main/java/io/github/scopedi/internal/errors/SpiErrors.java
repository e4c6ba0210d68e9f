package io.github.scopedi.internal.errors;

import io.github.scopedi.DIException.Kind;

/** The mistakes that an integration can make in calling the SPI. */
public final class SpiErrors {
    private SpiErrors() {}

    public static Problem foreignContainer(String type) {
        return invalid(
                type + " is neither a container of this library nor a wrapper around such a container.",
                "pass a container from Container.builder(), or forward the wrapper's container() method to that container");
    }

    public static Problem fieldHasTypeVariable(String field, String type) {
        return invalid(
                field + " has a type variable in its type, " + type + ".",
                "declare the field in the subclass that knows the type");
    }

    public static Problem fieldHasTwoKeys(String field, String one, String other) {
        return invalid(
                field + " is annotated as both " + one + " and " + other + ".",
                "keep one name or qualifier, and use a second field for the other");
    }

    private static Problem invalid(String what, String fix) {
        return new Problem(Kind.INVALID, what, fix);
    }
}
