package io.github.scopedi.migration.lombok;

import io.github.scopedi.IfMissing;
import io.github.scopedi.migration.Db;
import io.github.scopedi.registry.GenerateRegistry;
import jakarta.inject.Named;
import lombok.NonNull;
import lombok.RequiredArgsConstructor;
import lombok.ToString;

@GenerateRegistry
@RequiredArgsConstructor
@ToString(includeFieldNames = false)
public class Report {
    private final Db fixed = new Db("fixed");

    @NonNull
    @Named("replica")
    private final Db replica;

    private final Db main;

    @Named("rows")
    @IfMissing("20")
    private final int rows;
}
