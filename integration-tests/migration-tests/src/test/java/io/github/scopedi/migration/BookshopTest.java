package io.github.scopedi.migration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.books.Commands;
import com.acme.books.DeliveryConsumer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The same classes pass the same tests under Guice and under this library. */
@ParameterizedClass
@EnumSource(BookshopTest.Library.class)
class BookshopTest {
    enum Library {
        GUICE,
        SCOPED_DI
    }

    private static RunningShop shop;

    @Parameter
    Library library;

    @BeforeParameterizedClassInvocation
    static void start(Library library) throws Exception {
        shop = library == Library.GUICE ? RunningShop.onGuice() : RunningShop.onScopedDi(new TransactionBoundaries());
    }

    @AfterParameterizedClassInvocation
    static void stop(Library library) {
        shop.close();
        assertThat(shop.warned.lines)
                .hasSize(library == Library.GUICE ? 0 : 2)
                .allMatch(warning -> warning.startsWith("@Transactional on Stored"));
    }

    private static String get(String path) throws Exception {
        return shop.get(path);
    }

    @Test
    void aBasketLastsForOneRequestAndItsForward() throws Exception {
        assertThat(get("/buy?customer=ann&title=Emma&title=Kim"))
                .isEqualTo("Thank you, ann: [2 x Emma (for ann) 800, 2 x Kim (for ann) 600]");
        assertThat(get("/receipt?customer=ann")).isEqualTo("Thank you, ann: []");
        assertThat(get("/nothing")).isEqualTo("404");
    }

    @Test
    void aQualifierChoosesThePrices() throws Exception {
        assertThat(get("/buy?customer=bob&member&title=Emma")).isEqualTo("Thank you, bob: [2 x Emma (for bob) 400]");
    }

    @Test
    void aSingletonThatNothingBindsIsOneObject() throws Exception {
        assertThat(List.of(get("/sell"), get("/sell"), get("/sell"))).containsExactly("1", "2", "3");
    }

    @Test
    void aResourceThatWasFoundByItsPackageGetsNullForAFeatureThatIsSwitchedOff() throws Exception {
        assertThat(get("/api/shop")).isEqualTo("no gift wrap, newsletter from news@example.org");
    }

    @Test
    void aSingletonThatHoldsTheInjectorGetsTheObjectsOfEachRequest() throws Exception {
        assertThat(get("/api/shop/whoami?customer=ann")).isEqualTo("ann");
        assertThat(get("/api/shop/whoami?customer=bob")).isEqualTo("bob");
        assertThat(get("/api/shop/price")).isEqualTo("400");
        assertThat(get("/api/shop/member-price")).isEqualTo("200");
        assertThat(get("/api/shop/rate")).isEqualTo("100");
        assertThat(get("/api/shop/itself")).isEqualTo("true");
    }

    @Test
    void theInjectorGivesNullForAFeatureThatIsSwitchedOffAndFailsForATypeThatNothingBinds() throws Exception {
        assertThat(get("/api/shop/gift-wrap")).isEqualTo("off");
        assertThat(get("/api/shop/newsletter")).isEqualTo("news@example.org");
        Commands commands = shop.instanceOf(Commands.class);
        assertThatThrownBy(() -> commands.run("unbound")).hasMessageContaining("Runnable");
    }

    @Test
    void threeWrongPasswordsLockTheAccountAlthoughEachGetsA401() throws Exception {
        shop.sql("insert into Account (name, password, failedLogins) values ('ann', 'secret', 0)");
        assertThat(shop.logIn("ann", "secret")).isEqualTo("Welcome, ann");

        for (int attempt = 0; attempt < 3; attempt++) {
            assertThat(shop.logIn("ann", "guess")).isEqualTo("401");
        }

        assertThat(shop.sql("select failedLogins from Account")).containsExactly("3");
        assertThat(shop.logIn("ann", "secret")).isEqualTo("401");
    }

    @Test
    void aConsumerStoresEachMessageWholeOrNotAtAll() throws Exception {
        Queue<String> messages = new ArrayDeque<>(List.of("Emma,Kim", "Ulysses,", "Walden"));

        assertThat(shop.instanceOf(DeliveryConsumer.class).drain(messages)).containsExactly("Ulysses,");

        assertThat(shop.sql("select title from Delivery order by title")).containsExactly("Emma", "Kim", "Walden");
    }

    @Test
    void oneTillServesManyCustomersAtOnce() throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(16);
        try {
            List<Future<String>> receipts = new ArrayList<>();
            for (int i = 0; i < 400; i++) {
                String path = "/buy?title=Kim&customer=" + i;
                receipts.add(clients.submit(() -> get(path)));
            }
            for (int i = 0; i < receipts.size(); i++) {
                assertThat(receipts.get(i).get(1, TimeUnit.MINUTES))
                        .isEqualTo("Thank you, %1$d: [2 x Kim (for %1$d) 600]".formatted(i));
            }
        } finally {
            clients.shutdownNow();
        }
    }
}
