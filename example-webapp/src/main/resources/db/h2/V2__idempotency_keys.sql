-- H2 commits this statement before Flyway records it, so a start after a crash may run it again.
CREATE TABLE IF NOT EXISTS idempotency_keys (
    idempotency_key VARCHAR_CASESENSITIVE(255) NOT NULL PRIMARY KEY,
    transfer_id     BIGINT NOT NULL,
    CONSTRAINT idempotency_keys_transfer FOREIGN KEY (transfer_id) REFERENCES transfers (id)
);
