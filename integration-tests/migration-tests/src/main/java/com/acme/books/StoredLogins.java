package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.Provider;
import com.google.inject.persist.Transactional;
import jakarta.persistence.EntityManager;

/** Has no scope, so each resource gets an object of its own. */
public class StoredLogins implements Logins {
    private final Provider<EntityManager> entities;

    @Inject
    StoredLogins(Provider<EntityManager> entities) {
        this.entities = entities;
    }

    @Override
    @Transactional
    public boolean attempt(String name, String password) {
        Account account = entities.get().find(Account.class, name);
        if (account == null || account.failedLogins >= 3) {
            return false;
        }
        boolean right = account.password.equals(password);
        account.failedLogins = right ? 0 : account.failedLogins + 1;
        return right;
    }
}
