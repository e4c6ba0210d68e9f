package io.github.scopedi;

/** An object that has to start before it is handed out. Values and supplied objects are never started. */
public interface Initializer {
    /**
     * Starts the object, after injection and {@code @PostConstruct}.
     *
     * @throws Exception if it cannot start; it is then not closed, so it must undo its own work
     */
    void init() throws Exception;
}
