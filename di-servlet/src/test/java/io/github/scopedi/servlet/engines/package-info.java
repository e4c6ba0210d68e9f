/** Real servlet engines on a loopback port, behind one small interface. Nothing here knows the library. */
package io.github.scopedi.servlet.engines;
