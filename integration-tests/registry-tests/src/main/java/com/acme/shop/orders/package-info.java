/** A controller and the three levels of classes under it. */
@NullMarked
package com.acme.shop.orders;

import org.jspecify.annotations.NullMarked;
