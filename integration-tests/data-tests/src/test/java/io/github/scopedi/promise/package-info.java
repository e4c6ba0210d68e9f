/** Checks with generated requests, on each server and on PostgreSQL, that no write disappears without anybody being told. */
package io.github.scopedi.promise;
