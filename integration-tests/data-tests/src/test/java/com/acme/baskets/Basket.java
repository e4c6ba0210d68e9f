package com.acme.baskets;

import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.ArrayList;
import java.util.List;

/** One request's view of what the session has stored. */
public final class Basket {
    private final HttpSession session;
    private final List<String> items = new ArrayList<>();
    private boolean changed;

    @Inject
    Basket(HttpServletRequest request) {
        session = request.getSession();
        if (session.getAttribute("basket") instanceof String[] stored) {
            items.addAll(List.of(stored));
        }
    }

    public void add(String item) {
        items.add(item);
        changed = true;
    }

    public List<String> items() {
        return List.copyOf(items);
    }

    void store() {
        if (changed) {
            session.setAttribute("basket", items.toArray(new String[0]));
        }
    }
}
