package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Singleton;
import com.google.inject.name.Names;

/** Holds the injector, and looks its objects up only when a command is run. */
@Singleton
public class Commands {
    private final Injector injector;

    @Inject
    Commands(Injector injector) {
        this.injector = injector;
    }

    public String run(String command) {
        return switch (command) {
            case "whoami" -> injector.getInstance(Customer.class).name();
            case "price" -> "" + injector.getInstance(Key.get(Prices.class)).centsFor("Emma");
            case "member-price" ->
                "" + injector.getInstance(Key.get(Prices.class, Member.class)).centsFor("Emma");
            case "rate" -> "" + injector.getInstance(Key.get(Integer.class, Names.named("cents.per.letter")));
            case "gift-wrap" -> injector.getInstance(GiftWrap.class) == null ? "off" : "on";
            case "newsletter" -> injector.getInstance(Newsletter.class).sender();
            case "itself" -> "" + injector.equals(injector.getInstance(Injector.class));
            case "unbound" -> "" + injector.getInstance(Runnable.class);
            default -> "unknown";
        };
    }
}
