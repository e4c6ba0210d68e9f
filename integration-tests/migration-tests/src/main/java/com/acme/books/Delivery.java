package com.acme.books;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Delivery {
    @Id
    String title = "";

    protected Delivery() {}

    Delivery(String title) {
        this.title = title;
    }
}
