package com.acme.shop.orders;

import com.acme.shop.web.CorrelationId;

public final class OrderController {
    private final OrderService orders;

    public OrderController(OrderService orders) {
        this.orders = orders;
    }

    /** An action's parameters are injected too. */
    public String place(CorrelationId id) {
        return "order " + orders.place() + " placed by " + id.value();
    }

    public int count() {
        return orders.count();
    }
}
