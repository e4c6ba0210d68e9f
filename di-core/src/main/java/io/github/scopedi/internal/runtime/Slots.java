package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.plan.Node;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A container's table of shared objects. A node's slot, modulo the table's size, picks a chain that is nearly always one
 * long. So a table can be small however many definitions there are, and never has to grow.
 *
 * <p>Reading takes no lock. A chain grows only at its head, by compare-and-set, which is also what makes one thread the
 * builder. Only a failed build is removed, and removals take turns.
 */
final class Slots {
    private static final VarHandle HEAD = MethodHandles.arrayElementVarHandle(Instance[].class);

    private Slots() {}

    static @Nullable Instance find(Instance[] table, Node node) {
        return find(head(table, node), node);
    }

    private static @Nullable Instance head(Instance[] table, Node node) {
        return (Instance) HEAD.getAcquire(table, node.slot & (table.length - 1));
    }

    private static @Nullable Instance find(@Nullable Instance head, Node node) {
        Instance instance = head;
        while (instance != null && instance.node != node) {
            instance = instance.next;
        }
        return instance;
    }

    /** Adds an instance and returns null; or returns the one that its node has already. */
    static @Nullable Instance claim(Instance[] table, Instance instance) {
        Node node = instance.node;
        Instance head;
        do {
            head = head(table, node);
            Instance other = find(head, node);
            if (other != null) {
                return other;
            }
            instance.next = head;
        } while (!HEAD.compareAndSet(table, node.slot & (table.length - 1), head, instance));
        return null;
    }

    static void remove(Instance[] table, Instance instance) {
        synchronized (table) {
            if (!HEAD.compareAndSet(table, instance.node.slot & (table.length - 1), instance, instance.next)) {
                for (Instance other = head(table, instance.node); other != null; other = other.next) {
                    if (other.next == instance) {
                        other.next = instance.next;
                    }
                }
            }
        }
    }

    static List<Instance> all(Instance[] table) {
        List<Instance> all = new ArrayList<>();
        for (int i = 0; i < table.length; i++) {
            for (Instance instance = (Instance) HEAD.getAcquire(table, i); instance != null; instance = instance.next) {
                all.add(instance);
            }
        }
        return all;
    }
}
