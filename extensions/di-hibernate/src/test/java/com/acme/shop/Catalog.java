package com.acme.shop;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;

@RequestScoped
public class Catalog {
    private final EntityManager entities;

    @Inject
    Catalog(EntityManager entities) {
        this.entities = entities;
    }

    public void setPrice(int productId, int price) {
        entities.find(Product.class, productId).setPrice(price);
    }
}
