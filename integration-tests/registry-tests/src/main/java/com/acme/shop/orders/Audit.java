package com.acme.shop.orders;

import com.acme.shop.web.CorrelationId;

/** Three levels under the controller, and none of them passes the correlation id on. */
public final class Audit {
    private final CorrelationId id;
    private final OrderBook book;

    public Audit(CorrelationId id, OrderBook book) {
        this.id = id;
        this.book = book;
    }

    void placed(int order) {
        book.sign(order, id.value());
    }
}
