/** Tries the recipes for data libraries through JAX-RS on PostgreSQL, and the shorter versions that go wrong. */
package io.github.scopedi.data;
