package io.github.scopedi.jaxrs.recipes;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

/** Reaches the tenant's object through a provider, which is first called after the login filter has run. */
@Path("invoices")
public class InvoicesResource {
    /** An object of one tenant. */
    public record Invoices(String tenant) {}

    @Inject
    Provider<Invoices> invoices;

    @GET
    public String tenant() {
        return invoices.get().tenant();
    }
}
