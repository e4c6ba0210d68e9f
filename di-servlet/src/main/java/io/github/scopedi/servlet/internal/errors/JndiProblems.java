package io.github.scopedi.servlet.internal.errors;

import static io.github.scopedi.internal.errors.Names.quote;
import static io.github.scopedi.servlet.internal.errors.Problems.causedBy;
import static io.github.scopedi.servlet.internal.errors.Problems.problem;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import org.jspecify.annotations.Nullable;

/** Creates the errors of {@code DI.jndi}. */
public final class JndiProblems {
    private static final String VALID_NAMES =
            "give a name below java:comp/env, such as \"jdbc/shop\", or a full name that starts with \"java:\"";

    private JndiProblems() {}

    public static DIException blankName() {
        return problem(Kind.INVALID, "the JNDI name is blank.", VALID_NAMES);
    }

    /** The message leaves out the rest of the URL, because a URL may contain a password. */
    public static DIException foreignUrl(String scheme) {
        return problem(
                Kind.INVALID,
                "the JNDI name is a URL with the scheme " + quote(scheme)
                        + ", but DI.jndi looks up only the server's own names.",
                VALID_NAMES);
    }

    public static DIException notBound(String name, @Nullable Throwable cause) {
        return causedBy(
                cause,
                Kind.NOT_FOUND,
                "nothing is bound to the JNDI name " + quote(name) + ".",
                "declare the resource in the server, and link it to this application; on Tomcat, that takes a"
                        + " <Resource> or a <ResourceLink> in META-INF/context.xml");
    }

    public static DIException lookupFailed(String name, Throwable cause) {
        return causedBy(
                cause,
                Kind.BUILD_FAILED,
                "looking up the JNDI name " + quote(name) + " threw "
                        + cause.getClass().getName() + ".",
                "see the cause; an embedded server needs JNDI switched on, and the container has to be built while the"
                        + " server starts the application");
    }

    public static DIException wrongType(String name, Class<?> wanted, Class<?> found) {
        return problem(
                Kind.WRONG_TYPE,
                "the JNDI name " + quote(name) + " is bound to a " + found.getName() + ", which is not a "
                        + wanted.getName() + ".",
                "correct the name or the type; if both are right, remove the copy of that type from WEB-INF/lib");
    }
}
