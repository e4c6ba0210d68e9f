/** Tries the recipes for Javalin and WebSocket, and the shorter versions that go wrong. */
package io.github.scopedi.frameworks;
