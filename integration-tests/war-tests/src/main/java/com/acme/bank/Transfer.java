package com.acme.bank;

/** A row in the list of transfers. It has getters, because the expressions of JSP 3.1 cannot read a record. */
public final class Transfer {
    private final String recipient;
    private final int amount;
    private final String note;

    Transfer(String recipient, int amount, String note) {
        this.recipient = recipient;
        this.amount = amount;
        this.note = note;
    }

    public String getRecipient() {
        return recipient;
    }

    public int getAmount() {
        return amount;
    }

    public String getNote() {
        return note;
    }
}
