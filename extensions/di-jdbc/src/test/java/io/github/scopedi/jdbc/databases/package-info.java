/** Real databases and pools for the tests of this module and of others, and the means to watch and disturb them. */
package io.github.scopedi.jdbc.databases;
