package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.Provider;
import com.google.inject.assistedinject.Assisted;

public class PricedLine implements Line {
    private final Prices list;
    private final Prices reduced;
    private final Provider<Customer> customer;
    private final String note;
    private final String title;
    private final int copies;

    @Inject
    PricedLine(
            Prices list,
            @Member Prices reduced,
            Provider<Customer> customer,
            @Assisted("note") String note,
            @Assisted("title") String title,
            @Assisted int copies) {
        this.list = list;
        this.reduced = reduced;
        this.customer = customer;
        this.note = note;
        this.title = title;
        this.copies = copies;
    }

    @Override
    public String describe() {
        Prices prices = customer.get().isMember() ? reduced : list;
        return copies + " x " + title + " (" + note + ") " + copies * prices.centsFor(title);
    }
}
