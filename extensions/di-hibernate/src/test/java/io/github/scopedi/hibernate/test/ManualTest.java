package io.github.scopedi.hibernate.test;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.acme.shop.Catalog;
import com.acme.shop.PriceImport;
import com.acme.shop.ShopModule;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs the code of {@code docs/hibernate.md}. */
class ManualTest extends TheatreTest {
    private final Set<EntityManager> sessions = ConcurrentHashMap.newKeySet();
    private CyclicBarrier workersMeet = new CyclicBarrier(1);
    private Container shop;

    @BeforeEach
    void openShop() {
        database.execute(
                "create table Product (id int primary key, price int)",
                "insert into Product values (1, 0), (2, 0), (3, 0), (4, 0), (5, 0)");
        closeLater(() -> database.execute("drop table Product"));
        shop = closeLater(Container.builder()
                .logger(log)
                .add(Def.value(DataSource.class, pool.dataSource()))
                .install(new ShopModule())
                .decorate(Catalog.class, (catalog, deps) -> {
                    sessions.add(deps.get(EntityManager.class));
                    workersMeet.await(60, SECONDS);
                    return catalog;
                })
                .build());
    }

    @Test
    void theCatalogsChangeIsStoredWithoutAnyTransactionCode() {
        shop.unitOfWork().run(unit -> unit.get(Catalog.class).setPrice(1, 10));

        assertThat(storedPrices()).containsExactly(10, 0, 0, 0, 0);
    }

    @Test
    void fourWorkersRunAtOnceEachWithItsOwnSession() {
        workersMeet = new CyclicBarrier(4);

        shop.get(PriceImport.class).store(List.of(Map.of(1, 10, 5, 50), Map.of(2, 20), Map.of(3, 30), Map.of(4, 40)));

        assertThat(sessions).hasSize(4);
        assertThat(storedPrices()).containsExactly(10, 20, 30, 40, 50);
    }

    @Test
    void aBatchThatFailsStoresNothingAndLeavesTheOthersStored() {
        Map<Integer, Integer> withUnknownProduct = new TreeMap<>(Map.of(2, 20, 99, 0));
        List<Map<Integer, Integer>> batches = List.of(Map.of(1, 10), withUnknownProduct, Map.of(3, 30));

        assertThrows(
                CompletionException.class, () -> shop.get(PriceImport.class).store(batches));

        assertThat(storedPrices()).containsExactly(10, 0, 30, 0, 0);
        assertThat(log.take()).hasSize(1);
    }

    private List<Integer> storedPrices() {
        return database.numbers("select price from Product order by id");
    }
}
