package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.servlet.RequestScoped;
import jakarta.servlet.http.HttpServletRequest;

/** Nothing binds it. */
@RequestScoped
public class Customer {
    private final String name;
    private final boolean member;

    public Customer() {
        this.name = "nobody";
        this.member = false;
    }

    @Inject
    Customer(HttpServletRequest request) {
        this.name = request.getParameter("customer");
        this.member = request.getParameter("member") != null;
    }

    String name() {
        return name;
    }

    boolean isMember() {
        return member;
    }
}
