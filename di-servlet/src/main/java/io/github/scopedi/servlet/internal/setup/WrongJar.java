package io.github.scopedi.servlet.internal.setup;

/**
 * Stops an application that has the jar for the other Servlet API, with a message that names the right jar. The server
 * would otherwise report only a missing class.
 *
 * <p>Each jar lists one of the nested classes as a {@code ServletContainerInitializer} of the API that the jar is not
 * built for, so only the wrong server reads that entry. The classes cannot implement the interface, which their jar is
 * not compiled against, but Tomcat calls the constructor before it casts. An application that has both jars loads every
 * class from whichever jar comes first, so this file is the same in both jars: the build does not rename the packages
 * in it.
 */
public final class WrongJar {
    private WrongJar() {}

    /** Listed by di-servlet. */
    public static final class OnJavaxServer {
        /** Called by the server, and always throws. */
        public OnJavaxServer() {
            throw refusal("di-servlet", "javax.servlet", "di-servlet-javax");
        }
    }

    /** Listed by di-servlet-javax. */
    public static final class OnJakartaServer {
        /** Called by the server, and always throws. */
        public OnJakartaServer() {
            throw refusal("di-servlet-javax", "jakarta.servlet", "di-servlet");
        }
    }

    /** Does not use {@code Problems}, which may need Servlet classes that this server lacks. */
    private static IllegalStateException refusal(String wrongJar, String serversApi, String rightJar) {
        return new IllegalStateException(
                "The application contains " + wrongJar + ", which does not work on a server with " + serversApi
                        + ". Remove " + wrongJar + ", and use only " + rightJar + ".");
    }
}
