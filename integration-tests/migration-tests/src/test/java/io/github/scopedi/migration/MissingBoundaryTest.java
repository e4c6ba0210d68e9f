package io.github.scopedi.migration;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.books.Logins;
import com.acme.books.StoredLogins;
import org.junit.jupiter.api.Test;

/** Shows the trap that the migration page and the warning about {@code @Transactional} describe. */
class MissingBoundaryTest {
    @Test
    void withoutAUnitOfWorkThe401RollsTheCountBackAndTheStartSaysSo() throws Exception {
        try (RunningShop shop = RunningShop.onScopedDi(binder -> binder.bind(Logins.class, StoredLogins.class))) {
            shop.sql("insert into Account (name, password, failedLogins) values ('ann', 'secret', 0)");

            assertThat(shop.logIn("ann", "guess")).isEqualTo("401");

            assertThat(shop.sql("select failedLogins from Account")).containsExactly("0");
            assertThat(shop.warned.lines)
                    .anySatisfy(warning -> assertThat(warning)
                            .contains("StoredLogins.attempt", "status of 400 or more", "UnitOfWork"));
        }
    }
}
