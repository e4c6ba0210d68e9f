package com.acme.data;

public interface Mailer {
    void sendConfirmation(String item);
}
