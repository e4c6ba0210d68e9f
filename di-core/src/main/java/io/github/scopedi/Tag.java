package io.github.scopedi;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A note on a definition, for the application's own use. The container never reads it.
 *
 * @param name what kind of note this is
 * @param args its settings, which are copied
 * @param data anything else
 */
public record Tag(
        String name, Map<String, String> args, @Nullable Object data) {
    /** Copies {@code args}, keeping their order. */
    public Tag {
        requireNonNull(name, "name");
        args = Collections.unmodifiableMap(new LinkedHashMap<>(args));
    }

    /** Makes a tag with a name alone. */
    public Tag(String name) {
        this(name, Map.of(), null);
    }

    // Written out for the reason given in Scope.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tag tag
                && name.equals(tag.name)
                && args.equals(tag.args)
                && Objects.equals(data, tag.data);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, args, data);
    }

    /** Returns the name and the names of the arguments, but no value. */
    @Override
    public String toString() {
        return args.isEmpty() ? name : name + args.keySet();
    }
}
