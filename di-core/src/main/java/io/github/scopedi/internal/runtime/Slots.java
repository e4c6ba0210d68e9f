package io.github.scopedi.internal.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The table in which a container keeps the instances of its shared objects, indexed by the slot numbers of their nodes.
 *
 * <p>A cell is empty, or holds one instance, or holds a <i>branch</i>. A branch is a further table, which replaces an
 * instance when a second instance needs the same cell. So a table can be small however many definitions there are. If
 * the branches have the right size, a lookup passes through at most one branch.
 *
 * <p>A cell changes only by compare-and-set, and never changes again once it holds a branch.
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

    static @Nullable Instance find(Object[] table, NodeState state) {
        return find(table, state.slot, state);
    }

    private static @Nullable Instance find(Object[] table, long number, NodeState state) {
        Object cell = CELL.getAcquire(table, index(number, table));
        if (cell instanceof Instance instance) {
            return instance.state == state ? instance : null;
        }
        return cell == null ? null : find((Object[]) cell, number / table.length, state);
    }

    /**
     * Adds an instance and returns null. If the node has an instance that is not void, returns that instance instead.
     */
    static @Nullable Instance claim(Object[] table, Instance instance) {
        boolean wasEmpty =
                CELL.compareAndSet(table, index(instance.state.slot, table), (Object) null, (Object) instance);
        return wasEmpty ? null : claimOccupied(table, instance);
    }

    private static @Nullable Instance claimOccupied(Object[] root, Instance instance) {
        Object[] table = root;
        long number = instance.state.slot;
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
            } else if (other.state == instance.state) {
                return other;
            } else {
                Object[] branch = new Object[instance.container.config.branchSize];
                branch[index(other.state.slot / divisor / table.length, branch)] = other;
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
