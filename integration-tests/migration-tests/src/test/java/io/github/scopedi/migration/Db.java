package io.github.scopedi.migration;

import io.github.scopedi.Binder;
import io.github.scopedi.Def;

public record Db(String name) {
    static final Db MAIN = new Db("main");
    static final Db REPLICA = new Db("replica");

    static void define(Binder binder) {
        binder.add(Def.value(MAIN), Def.value(REPLICA).named("replica"));
    }
}
