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
                "a provider cannot give " + target + " (" + scope
                        + "), because this thread has entered no such container of its application.",
                "call enter() on a container that reaches the " + scope
                        + " scope, around the work; the filter does so only while a request passes it");
    }

    public static Problem whileBuilding(String target, String scope, String building) {
        return new Problem(
                WRONG_SCOPE,
                "a provider cannot give " + target + " (" + scope + ") while this thread is making " + building
                        + ", which could keep it for longer.",
                "keep the provider, and call get() each time the object is needed, once " + building + " is made");
    }
}
