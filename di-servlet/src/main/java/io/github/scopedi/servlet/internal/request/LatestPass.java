package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Def;
import io.github.scopedi.spi.LateSupplier;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * The request and response of the latest pass through the filter, which the injected ones stand for. Those are made only
 * if some object asks for them.
 */
final class LatestPass implements LateSupplier {
    private final Holds holds;
    private HttpServletRequest request;
    private HttpServletResponse response;

    LatestPass(Holds holds, HttpServletRequest request, HttpServletResponse response) {
        this.holds = holds;
        this.request = request;
        this.response = response;
    }

    @Override
    public @Nullable Object supply(Def<?> definition) {
        if (definition == ServletModule.REQUEST) {
            return new InjectedRequest(new Relay<>(holds, this::request, this::turnTo));
        }
        return definition == ServletModule.RESPONSE
                ? new InjectedResponse(new Relay<>(holds, this::response, this::turnTo))
                : null;
    }

    synchronized HttpServletRequest request() {
        return request;
    }

    synchronized HttpServletResponse response() {
        return response;
    }

    private synchronized void turnTo(HttpServletRequest next) {
        request = next;
    }

    private synchronized void turnTo(HttpServletResponse next) {
        response = next;
    }

    /** Turns to those of a later pass, but for one that leads back here, as the injected ones would wrap themselves. */
    void follow(HttpServletRequest nextRequest, HttpServletResponse nextResponse) {
        if (!leadsHere(nextRequest)) {
            turnTo(nextRequest);
        }
        if (!leadsHere(nextResponse)) {
            turnTo(nextResponse);
        }
    }

    private boolean leadsHere(ServletRequest layer) {
        return (layer instanceof InjectedRequest injected && injected.belongsTo(holds))
                || (layer instanceof ServletRequestWrapper wrapper && leadsHere(wrapper.getRequest()));
    }

    private boolean leadsHere(ServletResponse layer) {
        return (layer instanceof InjectedResponse injected && injected.belongsTo(holds))
                || (layer instanceof ServletResponseWrapper wrapper && leadsHere(wrapper.getResponse()));
    }
}
