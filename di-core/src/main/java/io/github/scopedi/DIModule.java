package io.github.scopedi;

/** A group of definitions: those that {@link #configure} adds, and the module's {@link Provides} methods. */
@FunctionalInterface
public interface DIModule {
    /** Adds this module's definitions. This method is called once, when the module is installed. */
    void configure(Binder binder);
}
