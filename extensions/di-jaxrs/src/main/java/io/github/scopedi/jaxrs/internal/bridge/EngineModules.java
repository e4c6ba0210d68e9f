package io.github.scopedi.jaxrs.internal.bridge;

/** On the module path, this module requires no engine, as their module names change from version to version. */
public final class EngineModules {
    private EngineModules() {}

    /** Lets it read the engine that has this class, and all beside that. */
    public static void read(Class<?> ofEngine) {
        Module own = EngineModules.class.getModule();
        Module engine = ofEngine.getModule();
        own.addReads(engine);
        if (engine.getLayer() != null) {
            engine.getLayer().modules().forEach(own::addReads);
        }
    }
}
