package com.acme.data;

import io.github.scopedi.UnitOfWork;
import io.github.scopedi.jdbc.JdbcModule;

public final class Retry {
    private Retry() {}

    public static <E extends Exception> void run(UnitOfWork unitOfWork, UnitOfWork.Task<E> task) throws E {
        for (int attempt = 1; ; attempt++) {
            try {
                unitOfWork.run(task);
                return;
            } catch (Exception e) {
                if (attempt == 5 || !JdbcModule.canRetry(e)) {
                    throw e;
                }
            }
        }
    }
}
