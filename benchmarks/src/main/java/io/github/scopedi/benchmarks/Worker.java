package io.github.scopedi.benchmarks;

import com.sun.management.ThreadMXBean;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.LogManager;

/**
 * A JVM that runs turns of the workloads that its arguments name. Each input line has the index of a workload, and
 * the worker prints the nanoseconds and bytes of one operation. The worker ends when its input ends.
 */
final class Worker {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private Worker() {}

    /** Takes a kind and its parameters, with colons between. */
    static Workload workload(String name) throws Exception {
        List<String> parts = List.of(name.split(":", -1));
        return switch (parts.get(0)) {
            case "cycle" -> new RequestCycle(Contender.named(parts.get(1)), Integer.parseInt(parts.get(2)));
            case "request" -> new WholeRequest(parts.get(1), parts.get(2));
            case "jersey" -> new JerseyRequest(parts.get(1));
            case "jdbc" -> new OneQuery(parts.get(1));
            case "growth" -> Growth.valueOf(parts.get(1)).at(Integer.parseInt(parts.get(2)));
            default -> throw new IllegalArgumentException("no workload is named " + name);
        };
    }

    public static void main(String[] names) throws Exception {
        LogManager.getLogManager().reset(); // a large job would rightly log a warning in each turn
        List<Workload> workloads = new ArrayList<>();
        for (String name : names) {
            workloads.add(workload(name));
        }
        System.gc(); // a running application's container is in the old generation, where stores to it cost more
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String order = orders.readLine(); order != null; order = orders.readLine()) {
            Workload.Turn turn = workloads.get(Integer.parseInt(order)).prepare();
            long[] threads = THREADS.getAllThreadIds();
            long bytes = allocatedBy(threads);
            long start = System.nanoTime();
            double operations = turn.run();
            long nanos = System.nanoTime() - start;
            bytes = allocatedBy(threads) - bytes;
            System.out.println(nanos / operations + " " + bytes / operations);
        }
        System.exit(0);
    }

    private static long allocatedBy(long[] threads) {
        long sum = 0;
        for (long bytes : THREADS.getThreadAllocatedBytes(threads)) {
            sum += bytes;
        }
        return sum;
    }
}
