package io.github.scopedi;

/**
 * An object that the container must start before handing it out. The objects of {@link Def#value(Object)} and
 * {@link Def#supplied(Class)} definitions are never started.
 */
public interface Initializer {
    /**
     * Starts the object. The container calls this method after injection and {@code @PostConstruct}.
     *
     * @throws Exception if the object cannot start. The container then does not close the object, so this method must
     *     release whatever it has acquired.
     */
    void init() throws Exception;
}
