package io.github.scopedi.servlet.internal.server;

import io.github.scopedi.servlet.internal.errors.Problems;
import org.jspecify.annotations.Nullable;

/**
 * Looks up a server's classes and methods, one capability at a time. If a lookup fails, the filter loses only that
 * capability, and logs a warning that says what is no longer guaranteed.
 */
final class Capabilities {
    /** Finds one capability by reflection. */
    interface Lookup<T> {
        T find() throws ReflectiveOperationException;
    }

    private final String server;
    private final ClassLoader loader;

    /**
     * The {@code server} is the name for warnings. The {@code loader} loads the server's classes, which a WAR cannot
     * see.
     */
    Capabilities(String server, ClassLoader loader) {
        this.server = server;
        this.loader = loader;
    }

    Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName(name, false, loader);
    }

    /** Returns the capability, or logs a warning and returns null. */
    <T> @Nullable T find(Problems.Capability capability, Lookup<T> lookup) {
        try {
            return lookup.find();
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            warn(capability, e.toString());
            return null;
        }
    }

    /** Returns something that only some versions of the server have, or null. */
    static <T> @Nullable T ifPresent(Lookup<T> lookup) {
        try {
            return lookup.find();
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return null;
        }
    }

    void warn(Problems.Capability capability, String reason) {
        Problems.warnOfMissingCapability(server, capability, reason);
    }
}
