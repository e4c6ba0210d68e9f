/** A bookshop that was written for Guice and guice-servlet, and knows nothing of Scoped DI. */
package com.acme.books;
