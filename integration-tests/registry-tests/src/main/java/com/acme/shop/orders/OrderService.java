package com.acme.shop.orders;

public final class OrderService {
    private final OrderRepository repository;

    public OrderService(OrderRepository repository) {
        this.repository = repository;
    }

    int place() {
        return repository.add();
    }

    int count() {
        return repository.count();
    }
}
