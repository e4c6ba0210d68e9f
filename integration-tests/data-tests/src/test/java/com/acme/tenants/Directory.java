package com.acme.tenants;

/** Knows the application's tenants. */
public interface Directory {
    /** Throws for a name that is no tenant's, null included. */
    String urlOf(String tenant);
}
