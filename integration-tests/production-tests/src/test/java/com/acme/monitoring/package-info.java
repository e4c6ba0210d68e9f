/** The code that the manual shows for running in production. */
package com.acme.monitoring;
