package io.github.scopedi;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A named lifetime. Scopes nest in the order given to {@link Container#builder(Scope...)}.
 *
 * @param name what messages and graphs call the scope; scopes of one name are equal
 */
public record Scope(String name) {
    /** As long as the application runs. */
    public static final Scope APP = new Scope("app");

    /** One user's session. It is a {@linkplain Binder#lazyScope lazy scope}, which {@code DI.sessionModule()} adds. */
    public static final Scope SESSION = new Scope("session");

    /** One request. */
    public static final Scope REQUEST = new Scope("request");

    /** A piece of work within a request, which may go on after the response. */
    public static final Scope SUB_REQUEST = new Scope("sub-request");

    /** Refuses a null name. */
    public Scope {
        Objects.requireNonNull(name, "name");
    }

    // Written out, here and in every record that is compared or printed: on Java 17 the generated methods leave this
    // class in a JDK cache, and with it the class loader of a web application that has been undeployed.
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
