package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flyway refuses a database whose migrations have changed since they ran, so an edit would lock its users out. */
class MigrationsTest {
    @ParameterizedTest
    @CsvSource({
        "h2/V1__ledger.sql, 215a2d1bd888c91672d7cd8a5e387d9437f545082b9df12ad456a4f9b3cdf4c3",
        "mariadb/V1__ledger.sql, 6f0e831aaf89c36f91299ff517eeb286a863605374ffe4018ec6cf699065075f",
        "postgresql/V1__ledger.sql, 72c1b004c90c92e800c79c795361f399b136ec01dfd07dedbeb2b65c845ef914",
        "h2/V2__idempotency_keys.sql, 8fccd11b4764604d0ade4b71ea867c5be31cae97c6fee56b3158eb431c7e5c2f",
        "mariadb/V2__idempotency_keys.sql, a971bfd0dce24dee65c42884bfec101cbcba559c068cfc0b5fdb02d722afe680",
        "postgresql/V2__idempotency_keys.sql, f3d91186006aacb38e8786c318a632da402513001a61be2330133ec8da99c7ba"
    })
    void aReleasedMigrationIsNeverEdited(String file, String sha256) throws Exception {
        try (InputStream text = getClass().getResourceAsStream("/db/" + file)) {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.readAllBytes());

            assertThat(HexFormat.of().formatHex(digest))
                    .as("Leave %s as it was, and add a new migration", file)
                    .isEqualTo(sha256);
        }
    }
}
