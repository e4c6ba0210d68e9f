package com.acme.books;

public interface Deliveries {
    /** Stores all the titles of a message, or none if a title is blank. */
    void receive(String message);
}
