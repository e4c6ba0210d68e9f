package com.acme.shop;

import io.github.scopedi.UnitOfWork;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

@Singleton
public class PriceImport implements AutoCloseable {
    private final ExecutorService workers = Executors.newFixedThreadPool(4);
    private final UnitOfWork unitOfWork;

    @Inject
    PriceImport(UnitOfWork unitOfWork) {
        this.unitOfWork = unitOfWork;
    }

    /** Each batch maps the ids of products to their new prices. */
    public void store(List<Map<Integer, Integer>> batches) {
        CompletableFuture<?>[] units = batches.stream()
                .map(batch -> unitOfWork.submit(workers, unit -> {
                    batch.forEach(unit.get(Catalog.class)::setPrice);
                    return null;
                }))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(units).join();
    }

    @Override
    public void close() {
        workers.shutdown();
    }
}
