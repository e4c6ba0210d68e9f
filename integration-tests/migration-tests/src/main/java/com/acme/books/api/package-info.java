/** The resources, which no module names. */
package com.acme.books.api;
