package com.acme.classic;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;

public final class LogoutListener implements HttpSessionListener {
    private final Provider<User> user;

    @Inject
    LogoutListener(Provider<User> user) {
        this.user = user;
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        event.getSession().getServletContext().log(user.get().getName() + " has left.");
    }
}
