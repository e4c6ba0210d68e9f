package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.JdbcModule;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.cfg.Configuration;
import org.hibernate.envers.AuditReaderFactory;
import org.hibernate.envers.Audited;
import org.junit.jupiter.api.Test;

/** Envers writes its rows in the middle of Hibernate's commit, with a second session on the same connection. */
class EnversTest extends TheatreTest {
    @Test
    void everyCommitStoresItsRevisionAndARefusedCommitStoresNone() {
        Configuration configuration = new Configuration()
                .addAnnotatedClass(Contract.class)
                .setProperty("hibernate.hbm2ddl.auto", "create-drop")
                .setProperty("hibernate.cache.use_second_level_cache", "false");
        configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", pool.dataSource());
        factory = closeLater(configuration.buildSessionFactory());
        start(JdbcModule.create());
        Contract contract = new Contract();

        session.persist(contract);
        request.succeed();
        contract.fee = 10;
        request.succeed();
        assertThat(AuditReaderFactory.get(session).getRevisions(Contract.class, 0))
                .hasSize(2);
        contract.fee = 20;
        refuseNextCommit();
        assertDoomed();

        assertThat(database.numbers("select fee from Contract_AUD order by REV"))
                .containsExactly(0, 10);
    }

    @Entity(name = "Contract")
    @Audited
    static class Contract {
        @Id
        int id;

        int fee;
    }
}
