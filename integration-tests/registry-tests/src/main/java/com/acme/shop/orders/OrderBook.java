package com.acme.shop.orders;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Which request placed which order. */
@Singleton
public class OrderBook {
    private final AtomicInteger lastNumber = new AtomicInteger();
    private final Map<Integer, String> signatures = new ConcurrentHashMap<>();

    public int nextNumber() {
        return lastNumber.incrementAndGet();
    }

    void sign(int order, String correlationId) {
        signatures.put(order, correlationId);
    }

    int size() {
        return signatures.size();
    }

    public Map<Integer, String> signatures() {
        return Map.copyOf(signatures);
    }
}
