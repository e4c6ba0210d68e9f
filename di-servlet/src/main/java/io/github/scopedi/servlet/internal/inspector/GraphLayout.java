package io.github.scopedi.servlet.internal.inspector;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Lays a graph out in columns, with each node to the left of its dependencies. An edge that skips columns passes
 * between their boxes in a <i>lane</i>. All edges to the same node share a lane, so a pool that forty definitions need
 * gets one line, not forty. Nodes without edges go in rows underneath.
 *
 * <p>Lanes without a limit would make the layout quadratic, because a chain has as many columns as nodes. So an edge
 * that skips more than {@link #MOST_LANES} columns runs on a straight <i>track</i> below the columns instead. Each node
 * then has a bounded number of lanes, and each edge has a bounded number of segments.
 */
final class GraphLayout {
    static final int BOX_HEIGHT = 22;

    private static final int BOX_PITCH = 30;
    private static final int LANE_PITCH = 7;
    private static final int COLUMN_GAP = 72;
    private static final int MARGIN = 16;
    private static final int ROW_WIDTH = 900;
    private static final int SWEEPS = 12;
    private static final int MOST_LANES = 6;

    private final List<Cell> boxes = new ArrayList<>();
    /** The columns from right to left. The first column holds the nodes that have no dependencies. */
    private final List<List<Cell>> columns = new ArrayList<>();

    private int width;
    private int height;

    /** Both arrays are indexed by node. They hold the node's dependencies and the width of the node's box. */
    GraphLayout(int[][] needs, int[] widths) {
        for (int boxWidth : widths) {
            boxes.add(new Cell(BOX_PITCH, boxWidth));
        }
        boolean[] linked = new boolean[needs.length];
        for (int node = 0; node < needs.length; node++) {
            for (int needed : needs[node]) {
                linked[node] = true;
                linked[needed] = true;
            }
        }
        int[] depths = depths(needs);
        for (int node = 0; node < needs.length; node++) {
            if (linked[node]) {
                put(boxes.get(node), depths[node]);
            }
        }
        for (int node = 0; node < needs.length; node++) {
            for (int needed : needs[node]) {
                connect(boxes.get(node), boxes.get(needed));
            }
        }
        arrangeColumns();
        arrangeTracks();
        arrangeRows(linked);
    }

    /**
     * Returns the length of the longest path from each node, ignoring the edges that close a cycle. The search is not
     * recursive, because a path may be long.
     */
    private static int[] depths(int[][] needs) {
        int[] depths = new int[needs.length];
        int[] nextEdge = new int[needs.length];
        boolean[] seen = new boolean[needs.length];
        boolean[] done = new boolean[needs.length];
        int[] stack = new int[needs.length];
        for (int root = 0; root < needs.length; root++) {
            int top = seen[root] ? -1 : 0;
            stack[0] = root;
            while (top >= 0) {
                int node = stack[top];
                seen[node] = true;
                if (nextEdge[node] == needs[node].length) {
                    done[node] = true;
                    top--;
                    continue;
                }
                int needed = needs[node][nextEdge[node]];
                if (!seen[needed]) {
                    stack[++top] = needed;
                    continue;
                }
                if (done[needed]) {
                    depths[node] = Math.max(depths[node], depths[needed] + 1);
                }
                nextEdge[node]++;
            }
        }
        return depths;
    }

    private Cell put(Cell cell, int column) {
        while (columns.size() <= column) {
            columns.add(new ArrayList<>());
        }
        cell.column = column;
        columns.get(column).add(cell);
        return cell;
    }

    private void connect(Cell from, Cell to) {
        if (from.column <= to.column) {
            return;
        }
        if (usesTrack(from, to)) {
            to.trackStart = Math.max(to.trackStart, from.column);
            return;
        }
        Cell next = to;
        for (int column = to.column + 1; column < from.column; column++) {
            Cell lane = to.lanes.get(column);
            if (lane == null) {
                lane = put(new Cell(LANE_PITCH, 0), column);
                to.lanes.put(column, lane);
                lane.link(next);
            }
            next = lane;
        }
        from.link(next);
    }

    private static boolean usesTrack(Cell from, Cell to) {
        return from.column - to.column - 1 > MOST_LANES;
    }

    /** Untangles the edges by moving each cell towards its neighbours, from the right and from the left in turn. */
    private void arrangeColumns() {
        columns.forEach(GraphLayout::pack);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            boolean fromRight = sweep % 2 == 0;
            for (int step = 0; step < columns.size(); step++) {
                List<Cell> column = columns.get(fromRight ? step : columns.size() - 1 - step);
                for (Cell cell : column) {
                    List<Cell> neighbours = fromRight ? cell.right : cell.left;
                    cell.y = neighbours.stream()
                            .mapToDouble(other -> other.y)
                            .average()
                            .orElse(cell.y);
                }
                column.sort(Comparator.comparingDouble(cell -> cell.y));
                pack(column);
            }
        }
        double top =
                columns.stream().mapToDouble(column -> column.get(0).y).min().orElse(0);
        int x = MARGIN;
        for (int index = columns.size() - 1; index >= 0; index--) {
            List<Cell> column = columns.get(index);
            int columnWidth = column.stream().mapToInt(cell -> cell.width).max().orElse(0);
            for (Cell cell : column) {
                cell.x = x;
                cell.width = columnWidth;
                cell.y += MARGIN + BOX_HEIGHT / 2.0 - top;
                include(cell);
            }
            x += columnWidth + COLUMN_GAP;
        }
    }

    /**
     * Separates overlapping cells with the least movement. Cells that collide form a block around their mean preferred
     * position.
     */
    private static void pack(List<Cell> column) {
        int size = column.size();
        double[] offsets = new double[size];
        double[] sums = new double[size];
        int[] counts = new int[size];
        int blocks = 0;
        for (int i = 0; i < size; i++) {
            offsets[i] = i == 0 ? 0 : offsets[i - 1] + (column.get(i - 1).pitch + column.get(i).pitch) / 2.0;
            sums[blocks] = column.get(i).y - offsets[i];
            counts[blocks++] = 1;
            while (blocks > 1 && sums[blocks - 2] / counts[blocks - 2] > sums[blocks - 1] / counts[blocks - 1]) {
                blocks--;
                sums[blocks - 1] += sums[blocks];
                counts[blocks - 1] += counts[blocks];
            }
        }
        int i = 0;
        for (int block = 0; block < blocks; block++) {
            for (int member = 0; member < counts[block]; member++, i++) {
                column.get(i).y = sums[block] / counts[block] + offsets[i];
            }
        }
    }

    /** Gives a track to each box that long edges lead to. Tracks that span different columns share a height. */
    private void arrangeTracks() {
        Queue<Cell> lastAtEachHeight = new PriorityQueue<>(Comparator.comparingInt(cell -> cell.trackStart));
        for (List<Cell> column : columns) {
            for (Cell cell : column) {
                if (cell.trackStart == 0) {
                    continue;
                }
                Cell earlier = lastAtEachHeight.peek();
                if (earlier != null && earlier.trackStart <= cell.column) {
                    cell.trackY = lastAtEachHeight.remove().trackY;
                } else {
                    cell.trackY = height;
                    height += LANE_PITCH;
                }
                lastAtEachHeight.add(cell);
            }
        }
    }

    private void arrangeRows(boolean[] linked) {
        int limit = Math.max(width, ROW_WIDTH) - MARGIN;
        int x = MARGIN;
        int y = height + MARGIN + BOX_HEIGHT / 2;
        for (int node = 0; node < linked.length; node++) {
            Cell cell = boxes.get(node);
            if (!linked[node]) {
                if (x + cell.width > limit) {
                    x = MARGIN;
                    y += BOX_PITCH;
                }
                cell.x = x;
                cell.y = y;
                include(cell);
                x += cell.width + BOX_PITCH - BOX_HEIGHT;
            }
        }
    }

    private void include(Cell cell) {
        width = Math.max(width, cell.x + cell.width + MARGIN);
        height = Math.max(height, cell.middle() + BOX_HEIGHT / 2 + MARGIN);
    }

    int width() {
        return width;
    }

    int height() {
        return height;
    }

    int left(int node) {
        return boxes.get(node).x;
    }

    int middle(int node) {
        return boxes.get(node).middle();
    }

    int boxWidth(int node) {
        return boxes.get(node).width;
    }

    /** Returns the SVG path of an edge. */
    String path(int node, int needed) {
        Cell from = boxes.get(node);
        Cell to = boxes.get(needed);
        StringBuilder path = new StringBuilder();
        if (from.column <= to.column) {
            // This edge closes a cycle, so it uses the sides of the boxes that other edges do not use.
            path.append('M').append(from.x).append(' ').append(from.middle() - 6);
            return curve(path, from.x, from.middle() - 6, to.x + to.width, to.middle() - 6)
                    .toString();
        }
        int x = from.x + from.width;
        int y = from.middle();
        path.append('M').append(x).append(' ').append(y);
        if (usesTrack(from, to)) {
            curve(path, x, y, x + COLUMN_GAP, to.trackY).append('H').append(to.x - COLUMN_GAP);
            return curve(path, to.x - COLUMN_GAP, to.trackY, to.x, to.middle()).toString();
        }
        for (int column = from.column - 1; column > to.column; column--) {
            Cell lane = to.lanes.getOrDefault(column, to);
            curve(path, x, y, lane.x, lane.middle());
            x = lane.x + lane.width;
            y = lane.middle();
            path.append('H').append(x);
        }
        return curve(path, x, y, to.x, to.middle()).toString();
    }

    private static StringBuilder curve(StringBuilder path, int fromX, int fromY, int toX, int toY) {
        int bend = (fromX + toX) / 2;
        return path.append("C" + bend + ' ' + fromY + ' ' + bend + ' ' + toY + ' ' + toX + ' ' + toY);
    }

    /** A box, or the lane that edges take through a column. */
    private static final class Cell {
        final int pitch;
        final List<Cell> left = new ArrayList<>();
        final List<Cell> right = new ArrayList<>();
        /** The lanes that lead to this box, by column. */
        final Map<Integer, Cell> lanes = new HashMap<>();

        /** The leftmost column from which an edge takes the track to this box, or 0 if this box has no track. */
        int trackStart;

        int trackY;
        int column;
        int width;
        int x;
        double y;

        Cell(int pitch, int width) {
            this.pitch = pitch;
            this.width = width;
        }

        void link(Cell needed) {
            right.add(needed);
            needed.left.add(this);
        }

        int middle() {
            return (int) Math.round(y);
        }
    }
}
