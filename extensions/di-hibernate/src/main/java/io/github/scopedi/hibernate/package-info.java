/**
 * One Hibernate session for each request and each unit of work. See
 * {@link io.github.scopedi.hibernate.HibernateModule}.
 */
@NullMarked
package io.github.scopedi.hibernate;

import org.jspecify.annotations.NullMarked;
