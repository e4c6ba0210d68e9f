package com.acme.classic;

import io.github.scopedi.SessionScoped;

@SessionScoped
public final class User {
    private volatile String name;

    public String getName() {
        return name;
    }

    public void logIn(String checkedName) {
        name = checkedName;
    }
}
