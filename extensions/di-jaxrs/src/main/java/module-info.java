/** Has the container create JAX-RS resources and providers. Start at {@link io.github.scopedi.jaxrs.Rest}. */
module io.github.scopedi.jaxrs {
    requires transitive io.github.scopedi.servlet;
    requires transitive jakarta.ws.rs;
    requires static org.jspecify;

    exports io.github.scopedi.jaxrs;

    // The JAX-RS implementations create and inject the hooks.
    opens io.github.scopedi.jaxrs.internal.jersey;
    opens io.github.scopedi.jaxrs.internal.resteasy;
}
