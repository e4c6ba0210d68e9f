-- The server's defaults may have no transactions, or only a part of Unicode.
CREATE TABLE accounts (
    id      BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    name    VARCHAR(100) NOT NULL,
    balance BIGINT NOT NULL,
    CONSTRAINT accounts_not_overdrawn CHECK (balance >= 0)
) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;

CREATE TABLE transfers (
    id      BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY,
    from_id BIGINT NOT NULL,
    to_id   BIGINT NOT NULL,
    amount  BIGINT NOT NULL,
    CONSTRAINT transfers_from FOREIGN KEY (from_id) REFERENCES accounts (id),
    CONSTRAINT transfers_to FOREIGN KEY (to_id) REFERENCES accounts (id),
    CONSTRAINT transfers_positive CHECK (amount > 0),
    CONSTRAINT transfers_between_two CHECK (from_id <> to_id)
) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;

CREATE INDEX transfers_by_from ON transfers (from_id, id);
CREATE INDEX transfers_by_to ON transfers (to_id, id);
