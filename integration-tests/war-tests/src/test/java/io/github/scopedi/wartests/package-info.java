/** Deploys the bank's WAR to Tomcats that run in processes of their own. */
package io.github.scopedi.wartests;
