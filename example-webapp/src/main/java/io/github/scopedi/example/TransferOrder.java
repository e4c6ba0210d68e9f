package io.github.scopedi.example;

import jakarta.inject.Inject;

/** The transfer that a request's body asks for. */
record TransferOrder(long from, long to, long amount) {
    @Inject
    TransferOrder(JsonBody body) {
        this(body.number("from", 0), body.number("to", 0), body.number("amount", 1));
        if (from == to) {
            throw new Problem(400, "\"to\" must be another account than \"from\".");
        }
    }
}
