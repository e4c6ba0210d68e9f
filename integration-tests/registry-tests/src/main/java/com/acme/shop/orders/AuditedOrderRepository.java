package com.acme.shop.orders;

public final class AuditedOrderRepository implements OrderRepository {
    private final OrderBook book;
    private final Audit audit;

    public AuditedOrderRepository(OrderBook book, Audit audit) {
        this.book = book;
        this.audit = audit;
    }

    @Override
    public int add() {
        int number = book.nextNumber();
        audit.placed(number);
        return number;
    }

    @Override
    public int count() {
        return book.size();
    }
}
