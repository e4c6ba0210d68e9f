package io.github.scopedi.servlet.war;

import io.github.scopedi.Assisted;
import io.github.scopedi.Binder;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;

/** One for the application, which reaches each request through providers. */
@Singleton
public final class Reception {
    private final Provider<Guest> guest;
    private final Provider<HttpServletRequest> request;
    private final Badges badges;

    @RequestScoped
    static final class Guest {
        private final String name;

        @Inject
        Guest(HttpServletRequest request) {
            this.name = request.getParameter("name");
        }
    }

    static final class Badge {
        private final String text;

        @Inject
        Badge(@Assisted String name) {
            this.text = name;
        }
    }

    interface Badges {
        Badge print(String name);
    }

    @Inject
    Reception(Provider<Guest> guest, Provider<HttpServletRequest> request, Badges badges) {
        this.guest = guest;
        this.request = request;
        this.badges = badges;
    }

    public static void define(Binder binder) {
        binder.allowNarrowerProviders()
                .add(Def.wired(Reception.class), Def.wired(Guest.class), Def.assisted(Badges.class));
    }

    /** Returns the guest's name twice: as its object has it, and as the request has. */
    public String greet() {
        return badges.print(guest.get().name).text + " " + request.get().getParameter("name");
    }
}
