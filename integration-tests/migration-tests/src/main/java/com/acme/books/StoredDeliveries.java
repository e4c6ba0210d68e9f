package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.Provider;
import com.google.inject.Singleton;
import com.google.inject.persist.Transactional;
import jakarta.persistence.EntityManager;

@Singleton
public class StoredDeliveries implements Deliveries {
    private final Provider<EntityManager> entities;

    @Inject
    StoredDeliveries(Provider<EntityManager> entities) {
        this.entities = entities;
    }

    @Override
    @Transactional
    public void receive(String message) {
        for (String title : message.split(",", -1)) {
            if (title.isBlank()) {
                throw new IllegalArgumentException("A title is blank.");
            }
            entities.get().persist(new Delivery(title));
            entities.get().flush();
        }
    }
}
