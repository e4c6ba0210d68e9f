package io.github.scopedi.internal.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table of instances by their nodes' slots. A cell is empty, holds one instance, or holds a branch: a further table,
 * which takes the place of an instance when a second one wants its cell. So a table can be small however many
 * definitions there are, and with branches of the right size nothing lies more than one step down.
 *
 * <p>No step takes a lock. A cell changes only by compare-and-set, which is also what makes one thread the builder, and
 * never changes again once it holds a branch.
 */
final class Slots {
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(Object[].class);

    private Slots() {}

    private static int index(long number, Object[] table) {
        int size = table.length;
        if (number < size) {
            return (int) number;
        }
        return (int) (Integer.bitCount(size) == 1 ? number & (size - 1) : number % size); // dividing is slow
    }

    static @Nullable Instance find(Object[] table, Producer producer) {
        return find(table, producer.slot, producer);
    }

    private static @Nullable Instance find(Object[] table, long number, Producer producer) {
        Object cell = CELL.getAcquire(table, index(number, table));
        if (cell instanceof Instance instance) {
            return instance.producer == producer ? instance : null;
        }
        return cell == null ? null : find((Object[]) cell, number / table.length, producer);
    }

    /** Adds an instance and returns null; or returns the one that its node has already, unless that one is void. */
    static @Nullable Instance claim(Object[] table, Instance instance, int branchSize) {
        boolean wasEmpty =
                CELL.compareAndSet(table, index(instance.producer.slot, table), (Object) null, (Object) instance);
        return wasEmpty ? null : claimOccupied(table, instance, branchSize);
    }

    private static @Nullable Instance claimOccupied(Object[] root, Instance instance, int branchSize) {
        Object[] table = root;
        long number = instance.producer.slot;
        long divisor = 1;
        while (true) {
            int index = index(number, table);
            Object cell = CELL.getAcquire(table, index);
            Instance other = cell instanceof Instance found ? found : null;
            if (cell == null || (other != null && other.isVoid())) {
                if (CELL.compareAndSet(table, index, cell, (Object) instance)) {
                    return null;
                }
            } else if (other == null) {
                number /= table.length;
                divisor *= table.length;
                table = (Object[]) cell;
            } else if (other.producer == instance.producer) {
                return other;
            } else {
                Object[] branch = new Object[branchSize];
                branch[index(other.producer.slot / divisor / table.length, branch)] = other;
                CELL.compareAndSet(table, index, cell, (Object) branch);
            }
        }
    }

    static List<Instance> all(Object[] table) {
        List<Instance> all = new ArrayList<>();
        addAll(table, all);
        return all;
    }

    private static void addAll(Object[] table, List<Instance> found) {
        for (int i = 0; i < table.length; i++) {
            Object cell = CELL.getAcquire(table, i);
            if (cell instanceof Instance instance) {
                found.add(instance);
            } else if (cell != null) {
                addAll((Object[]) cell, found);
            }
        }
    }
}
