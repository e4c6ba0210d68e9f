package io.github.scopedi.migration;

import com.acme.books.GiftWrap;
import com.acme.books.Newsletter;
import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import jakarta.annotation.Nullable;
import java.util.Map;

/** A Guice module with only {@code @Provides} methods, which both libraries take as it is. */
final class Features extends AbstractModule {
    private final Map<String, String> settings = Map.of("newsletter.sender", "news@example.org");

    @Provides
    @Singleton
    @Nullable
    GiftWrap giftWrap() {
        return settings.containsKey("gift.wrap") ? new GiftWrap() : null;
    }

    @Provides
    @Singleton
    @Nullable
    Newsletter newsletter() {
        String sender = settings.get("newsletter.sender");
        return sender == null ? null : new Newsletter(sender);
    }
}
