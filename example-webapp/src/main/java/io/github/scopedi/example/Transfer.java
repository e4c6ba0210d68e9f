package io.github.scopedi.example;

/** An amount of cents that went from one account to another. */
record Transfer(long id, long from, long to, long amount) {}
