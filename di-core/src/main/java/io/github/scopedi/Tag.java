package io.github.scopedi;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Metadata on a definition, for the application's own use. The container reads no tags, apart from those that
 * integrations take from {@link io.github.scopedi.spi.Tags}.
 *
 * @param name the kind of tag
 * @param args the tag's settings, which are copied
 * @param data any other data that the application wants to attach
 */
public record Tag(
        String name, Map<String, String> args, @Nullable Object data) {
    /** Creates a tag with a copy of {@code args} that keeps their order. */
    public Tag {
        requireNonNull(name, "name");
        args = Collections.unmodifiableMap(new LinkedHashMap<>(args));
    }

    /** Creates a tag that has only a name. */
    public Tag(String name) {
        this(name, Map.of(), null);
    }

    // These methods are written by hand, because the generated methods leak a class loader. See Scope.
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

    /** Returns the tag's name and the names of its arguments. Values are left out, because they may be secrets. */
    @Override
    public String toString() {
        return args.isEmpty() ? name : name + args.keySet();
    }
}
