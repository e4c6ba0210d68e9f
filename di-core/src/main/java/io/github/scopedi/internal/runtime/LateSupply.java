package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens sub-containers whose supplied objects are made only if somebody asks for them. It is for {@code di-servlet},
 * which would otherwise wrap and supply a request and a response that most requests never inject.
 */
public final class LateSupply {
    /** Gives the object of a supplied definition, or null if it is not one of its own. Racing threads may each ask. */
    public interface Source {
        @Nullable
        Object supply(Def<?> definition);
    }

    private LateSupply() {}

    /** As {@link Container#subContainer(Consumer)}. What the source gives counts as supplied from the start. */
    @SuppressWarnings("unchecked") // the source knows each definition's type
    public static Container subContainer(Container parent, Source source, Consumer<Container> setup) {
        if (parent instanceof ScopeContainer container) {
            return container.openSubContainer(source, setup);
        }
        // Somebody's wrapper around a container.
        return parent.subContainer(sub -> {
            setup.accept(sub);
            for (Def<?> definition : sub.definitions()) {
                Object object = source.supply(definition);
                if (object != null) {
                    sub.supply((Def<Object>) definition, object);
                }
            }
        });
    }
}
