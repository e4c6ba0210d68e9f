CREATE TABLE idempotency_keys (
    idempotency_key VARCHAR(255) NOT NULL PRIMARY KEY,
    transfer_id     BIGINT NOT NULL,
    CONSTRAINT idempotency_keys_transfer FOREIGN KEY (transfer_id) REFERENCES transfers (id)
);
