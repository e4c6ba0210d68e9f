package io.github.scopedi.servlet;

import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.jspecify.annotations.Nullable;

/** The response that request objects depend on. It is a servlet wrapper, so engines accept it in a dispatch. */
final class InjectedResponse extends HttpServletResponseWrapper {
    private final Relay<HttpServletResponse> relay;

    InjectedResponse(Relay<HttpServletResponse> relay) {
        super(relay.as(HttpServletResponse.class));
        this.relay = relay;
    }

    /** Stands for this response from now on, and returns the last one; null if that would have it wrap itself. */
    @Nullable
    HttpServletResponse follow(HttpServletResponse response) {
        boolean circular =
                response.equals(this) || (response instanceof ServletResponseWrapper other && other.isWrapperFor(this));
        return circular ? null : relay.turnTo(response);
    }

    void cutOff() {
        relay.cutOff();
    }

    @Override
    public ServletResponse getResponse() {
        return relay.target();
    }

    @Override
    public void setResponse(ServletResponse response) {
        relay.turnTo((HttpServletResponse) response);
    }

    @Override
    public boolean isWrapperFor(ServletResponse wrapped) {
        return new ServletResponseWrapper(getResponse()).isWrapperFor(wrapped);
    }

    @Override
    public boolean isWrapperFor(Class<?> wrappedType) {
        return new ServletResponseWrapper(getResponse()).isWrapperFor(wrappedType);
    }
}
