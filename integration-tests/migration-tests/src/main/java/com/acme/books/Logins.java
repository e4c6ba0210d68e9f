package com.acme.books;

public interface Logins {
    /** Returns whether the login succeeds. The third wrong password locks the account. */
    boolean attempt(String name, String password);
}
