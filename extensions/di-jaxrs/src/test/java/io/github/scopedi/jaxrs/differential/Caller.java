package io.github.scopedi.jaxrs.differential;

/** The one dependency in this package: a request-scoped object that knows the request's {@code User} header. */
public interface Caller {
    String name();
}
