/** A web application whose handlers the tests write as lambdas, and whose objects record what happens to them. */
package io.github.scopedi.servlet.site;
