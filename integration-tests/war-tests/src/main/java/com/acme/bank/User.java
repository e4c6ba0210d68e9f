package com.acme.bank;

import io.github.scopedi.SessionScoped;

/** The user of a session. The name is empty until the user has logged in. */
@SessionScoped
public final class User {
    private volatile String name = "";

    public String getName() {
        return name;
    }

    boolean isLoggedIn() {
        return !name.isEmpty();
    }

    void logIn(String name) {
        this.name = name;
    }
}
