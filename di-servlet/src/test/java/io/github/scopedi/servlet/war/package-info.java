/** The classes of the test WAR. They use nothing of the other tests, since the WAR has a class loader of its own. */
package io.github.scopedi.servlet.war;
