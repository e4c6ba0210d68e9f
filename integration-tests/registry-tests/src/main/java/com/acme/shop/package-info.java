/** A shop without definitions: the registry that is generated for these packages supplies every class. */
@NullMarked
package com.acme.shop;

import org.jspecify.annotations.NullMarked;
