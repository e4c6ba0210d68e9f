/** Tests of the public API, with real databases, a real pool and a real cache. */
package io.github.scopedi.hibernate.test;
