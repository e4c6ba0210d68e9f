/** The application that the manual's servlet page quotes. A test deploys it on every engine. */
package com.acme;
