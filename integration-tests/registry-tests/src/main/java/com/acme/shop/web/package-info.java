/** Turns a request into a call of the controller and action that the routes file names. */
@NullMarked
package com.acme.shop.web;

import org.jspecify.annotations.NullMarked;
