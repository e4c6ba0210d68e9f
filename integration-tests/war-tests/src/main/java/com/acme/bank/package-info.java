/** A small bank, written as a classic WAR: {@code web.xml}, servlets, JSP pages and a connection pool from JNDI. */
package com.acme.bank;
