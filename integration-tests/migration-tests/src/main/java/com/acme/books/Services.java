package com.acme.books;

import com.google.inject.Inject;
import jakarta.annotation.Nullable;

/** Tells which features the shop offers. */
public class Services {
    private final @Nullable GiftWrap giftWrap;
    private final @Nullable Newsletter newsletter;

    @Inject
    Services(@Nullable GiftWrap giftWrap, @Nullable Newsletter newsletter) {
        this.giftWrap = giftWrap;
        this.newsletter = newsletter;
    }

    public String describe() {
        return (giftWrap == null ? "no gift wrap" : "gift wrap") + ", "
                + (newsletter == null ? "no newsletter" : "newsletter from " + newsletter.sender());
    }
}
