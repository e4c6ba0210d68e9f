package com.acme.data;

import io.github.scopedi.UnitOfWork;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

@Singleton
public class Jobs {
    /** A message of a queue, which is delivered again unless it is acknowledged. */
    public interface Message {
        String item();

        void acknowledge();
    }

    private static final System.Logger LOG = System.getLogger(Jobs.class.getName());

    private final UnitOfWork unitOfWork;

    @Inject
    Jobs(UnitOfWork unitOfWork) {
        this.unitOfWork = unitOfWork;
    }

    public Future<?> schedule(ScheduledExecutorService scheduler, Duration pause) {
        Runnable cleanUp = () -> {
            try {
                unitOfWork.run(unit -> unit.get(Orders.class).deleteExpired());
            } catch (SQLException | RuntimeException e) {
                LOG.log(Level.ERROR, "The clean-up failed.", e); // an exception would end the schedule
            }
        };
        return scheduler.scheduleWithFixedDelay(cleanUp, 0, pause.toMillis(), TimeUnit.MILLISECONDS);
    }

    public void onMessage(Message message) throws SQLException {
        unitOfWork.run(unit -> unit.get(Orders.class).add(message.item()));
        message.acknowledge();
    }
}
