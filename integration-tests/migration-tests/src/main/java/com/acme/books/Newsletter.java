package com.acme.books;

/** A feature that a shop may have switched off. */
public record Newsletter(String sender) {}
