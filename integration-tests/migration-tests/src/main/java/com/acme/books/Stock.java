package com.acme.books;

import com.google.inject.Singleton;
import java.util.concurrent.atomic.AtomicInteger;

/** Nothing binds it. */
@Singleton
public class Stock {
    private final AtomicInteger sold = new AtomicInteger();

    int sell() {
        return sold.incrementAndGet();
    }
}
