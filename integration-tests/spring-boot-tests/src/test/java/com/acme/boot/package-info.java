/** The manual's recipe for Spring Boot, and a shop that uses it. */
package com.acme.boot;
