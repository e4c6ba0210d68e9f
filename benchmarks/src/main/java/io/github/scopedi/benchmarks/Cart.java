package io.github.scopedi.benchmarks;

import io.github.scopedi.SessionScoped;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionBindingListener;
import java.util.concurrent.atomic.AtomicInteger;

/** A session's object. The container closes it, or, in the contender without a container, it listens to its session. */
@SessionScoped
final class Cart implements AutoCloseable, HttpSessionBindingListener {
    static final AtomicInteger OPEN = new AtomicInteger();

    Cart() {
        OPEN.incrementAndGet();
    }

    static Cart inAttributeOf(HttpSession session) {
        if (session.getAttribute("cart") instanceof Cart known) {
            return known;
        }
        Cart cart = new Cart();
        session.setAttribute("cart", cart);
        return cart;
    }

    /** A request's query, if it has one, is the number of seconds that its session is to live. */
    void use(HttpServletRequest request) {
        String seconds = request.getQueryString();
        if (seconds != null) {
            request.getSession().setMaxInactiveInterval(Integer.parseInt(seconds));
        }
    }

    @Override
    public void valueUnbound(HttpSessionBindingEvent event) {
        close();
    }

    @Override
    public void close() {
        OPEN.decrementAndGet();
    }
}
