package com.acme.data;

import io.github.scopedi.Container;
import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;

@Singleton
public class Confirmations {
    @RequestScoped
    public record CurrentRequest(Container container) {
        @Inject
        public CurrentRequest {}
    }

    private final Provider<CurrentRequest> request;
    private final Mailer mailer;

    @Inject
    Confirmations(Provider<CurrentRequest> request, Mailer mailer) {
        this.request = request;
        this.mailer = mailer;
    }

    public void sendAfterCommit(String item) {
        request.get().container().afterSuccess(() -> mailer.sendConfirmation(item));
    }
}
