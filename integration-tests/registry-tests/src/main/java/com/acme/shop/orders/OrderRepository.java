package com.acme.shop.orders;

/** The registry has one implementation, so nothing needs to name it. */
public interface OrderRepository {
    /** Stores a new order, and returns its number. */
    int add();

    int count();
}
