package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;

import io.github.scopedi.DIException;

/** The errors for a {@code Provider} of an object whose scope is narrower than that of the provider's owner. */
public final class NarrowerProviderErrors {
    private NarrowerProviderErrors() {}

    /** Adds to a provider's {@code WRONG_SCOPE} the advice to call {@code allowNarrowerProviders()}. */
    public static DIException notAllowed(DIException wrongScope) {
        return Problem.orElse(
                wrongScope,
                "call allowNarrowerProviders(), so that the provider asks the container that the thread has entered");
    }

    public static Problem noneEntered(String target, String scope) {
        return new Problem(
                WRONG_SCOPE,
                "a provider cannot get " + target + " (" + scope
                        + "), because this thread is not working for a container of that scope in this application.",
                "run the work in a UnitOfWork, or call enter() on a container that reaches the " + scope
                        + " scope; the filter enters a request's container only on the thread of each dispatch");
    }

    public static Problem whileBuilding(String target, String scope, String building) {
        return new Problem(
                WRONG_SCOPE,
                "a provider cannot get " + target + " (" + scope + ") while this thread is creating " + building
                        + ", which could keep the object after it has closed.",
                "keep the provider, and call get() each time the object is needed, after " + building
                        + " has been created");
    }
}
