package io.github.scopedi;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A named lifetime. Scopes nest in the order given to {@link Container#builder(Scope...)}. A scope is <i>wider</i> than
 * the scopes nested in it, which are <i>narrower</i> and end sooner.
 *
 * @param name the scope's name in messages and graphs; scopes with the same name are equal
 */
public record Scope(String name) {
    /** The scope that lasts as long as the application runs. */
    public static final Scope APP = new Scope("app");

    /**
     * The scope of one user's session. This is a {@linkplain Binder#lazyScope lazy scope}, which
     * {@code DI.sessionModule()} adds.
     */
    public static final Scope SESSION = new Scope("session");

    /** The scope of one request. */
    public static final Scope REQUEST = new Scope("request");

    /** The scope of a piece of work within a request. The work may continue after the response has been sent. */
    public static final Scope SUB_REQUEST = new Scope("sub-request");

    /** Creates a scope. The name must not be null. */
    public Scope {
        Objects.requireNonNull(name, "name");
    }

    // These methods are written by hand, as in every record that is compared or printed. On Java 17 the generated
    // methods leave the class in a JDK cache, which keeps the class loader of an undeployed web application alive.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Scope scope && name.equals(scope.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
