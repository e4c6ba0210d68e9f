package io.github.scopedi.servlet.internal.request;

import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;

/**
 * The response that is injected into the application's objects. It extends the Servlet API's wrapper, so that servers
 * accept it in a forward or include.
 */
final class InjectedResponse extends HttpServletResponseWrapper {
    private final Relay<HttpServletResponse> relay;

    InjectedResponse(Relay<HttpServletResponse> relay) {
        super(relay.as(HttpServletResponse.class));
        this.relay = relay;
    }

    boolean belongsTo(Holds request) {
        return relay.belongsTo(request);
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
