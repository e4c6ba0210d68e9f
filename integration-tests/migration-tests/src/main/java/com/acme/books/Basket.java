package com.acme.books;

import com.google.inject.servlet.RequestScoped;
import java.util.ArrayList;
import java.util.List;

@RequestScoped
public class Basket {
    final List<Line> lines = new ArrayList<>();
}
