/** The manual's recipe for WebSocket. */
package com.acme.sockets;
