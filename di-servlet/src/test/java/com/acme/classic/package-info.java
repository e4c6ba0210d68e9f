/** The classic application that the manual quotes. */
package com.acme.classic;
