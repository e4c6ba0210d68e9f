package io.github.scopedi.example;

/** An account, with its balance in cents. */
record Account(long id, String name, long balance) {}
