/** The module's promises, each written once against the public API and run on every engine. */
package io.github.scopedi.servlet.scenarios;
