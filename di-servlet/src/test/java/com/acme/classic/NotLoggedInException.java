package com.acme.classic;

public final class NotLoggedInException extends RuntimeException {
    private static final long serialVersionUID = 1L;
}
