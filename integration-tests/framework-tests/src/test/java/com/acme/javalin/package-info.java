/** The manual's recipe for Javalin. */
package com.acme.javalin;
