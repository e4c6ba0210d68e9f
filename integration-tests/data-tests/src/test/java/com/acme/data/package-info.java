/** The manual's recipes for Hibernate, Jdbi and jOOQ. */
package com.acme.data;
