package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.name.Named;

public class ListPrices implements Prices {
    @Inject
    @Named("cents.per.letter")
    private int centsPerLetter;

    @Override
    public int centsFor(String title) {
        return title.length() * centsPerLetter;
    }
}
