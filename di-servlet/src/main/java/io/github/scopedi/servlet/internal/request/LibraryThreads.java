package io.github.scopedi.servlet.internal.request;

import java.util.concurrent.TimeUnit;

/** Starts the library's own threads, and waits for them. */
final class LibraryThreads {
    private LibraryThreads() {}

    /** The thread inherits no thread-locals, because those would belong to whichever request caused it to start. */
    static Thread start(String name, ClassLoader loader, Runnable work) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setContextClassLoader(loader);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Returns whether the thread has ended in time. An interrupt does not end the wait, and the flag stays set. */
    static boolean join(Thread thread, long limitNanos) {
        long start = System.nanoTime();
        boolean interrupted = false;
        for (long left = limitNanos; left > 0 && thread.isAlive(); left = limitNanos - (System.nanoTime() - start)) {
            try {
                TimeUnit.NANOSECONDS.timedJoin(thread, left);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }
}
