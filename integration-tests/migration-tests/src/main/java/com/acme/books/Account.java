package com.acme.books;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Account {
    @Id
    String name = "";

    String password = "";
    int failedLogins;

    protected Account() {}

    public Account(String name, String password) {
        this.name = name;
        this.password = password;
    }
}
