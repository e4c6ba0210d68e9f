/** The code that the manual's page on Hibernate shows. */
package com.acme.shop;
