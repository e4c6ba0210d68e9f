package com.acme.books;

public interface Prices {
    int centsFor(String title);
}
