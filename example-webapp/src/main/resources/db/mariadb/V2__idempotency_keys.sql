-- MariaDB commits this statement before Flyway records it, so a start after a crash may run it again.
-- A text column would ignore the spaces at the end of a key.
CREATE TABLE IF NOT EXISTS idempotency_keys (
    idempotency_key VARBINARY(255) NOT NULL PRIMARY KEY,
    transfer_id     BIGINT NOT NULL,
    CONSTRAINT idempotency_keys_transfer FOREIGN KEY (transfer_id) REFERENCES transfers (id)
) ENGINE = InnoDB;
