package com.acme.bank;

/** Says why the bank refuses a transfer, in words for the user. */
public final class RefusedException extends Exception {
    private static final long serialVersionUID = 1L;

    RefusedException(String message) {
        super(message);
    }
}
