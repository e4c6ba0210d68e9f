package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.Def;
import io.github.scopedi.servlet.internal.errors.JndiProblems;
import java.lang.invoke.MethodType;
import javax.naming.InitialContext;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;

/** Defines an object that the server owns, and that the application finds through JNDI. */
public final class JndiLookup {
    private JndiLookup() {}

    /**
     * The lookup is eager, because a server offers {@code java:comp} on the thread that starts the application, but not
     * on every other thread.
     */
    public static <T> Def<T> definition(Class<T> type, String name) {
        String fullName = fullNameOf(name);
        return Def.of(type, deps -> lookUp(type, fullName)).eager().keepOpen();
    }

    /**
     * Returns the full name, and rejects a URL, because a URL may load code from another host. JNDI treats a name as a
     * URL if a colon comes before any slash.
     */
    private static String fullNameOf(String name) {
        if (name.isBlank()) {
            throw JndiProblems.blankName();
        }
        int colon = name.indexOf(':');
        int slash = name.indexOf('/');
        if (colon < 0 || (slash >= 0 && slash < colon)) {
            return "java:comp/env/" + name;
        }
        if (!name.startsWith("java:")) {
            throw JndiProblems.foreignUrl(name.substring(0, colon));
        }
        return name;
    }

    @SuppressWarnings({"BanJNDI", "unchecked"}) // fullNameOf admits only the server's own names; the type is checked
    private static <T> T lookUp(Class<T> type, String name) {
        Object found;
        try {
            found = InitialContext.doLookup(name);
        } catch (NameNotFoundException e) {
            throw JndiProblems.notBound(name, e);
        } catch (NamingException e) {
            throw JndiProblems.lookupFailed(name, e);
        }
        if (found == null) {
            throw JndiProblems.notBound(name, null);
        }
        Class<?> boxed = MethodType.methodType(type).wrap().returnType();
        if (!boxed.isInstance(found)) {
            throw JndiProblems.wrongType(name, type, found.getClass());
        }
        return (T) found;
    }
}
