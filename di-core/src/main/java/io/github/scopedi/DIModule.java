package io.github.scopedi;

/** A group of definitions, given by {@link #configure} and by the module's {@link Provides} methods. */
@FunctionalInterface
public interface DIModule {
    /** Adds this module's definitions. It runs once, when the module is installed. */
    void configure(Binder binder);
}
