package org.linkrig.agent.emulator;

import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.linkrig.agent.board.Edge;
import org.linkrig.agent.board.Edges;

/**
 * The lines of one GPIO request, with the kernel's numbering and its queue that drops the oldest.
 */
public final class EmulatedLines implements Edges {
  private static final int QUEUE = 1024;
  private static final int[] LEVELS = {0b00, 0b01, 0b11, 0b10};

  public final ArrayDeque<Edge> queue = new ArrayDeque<>();

  private final int initialLevels;
  private final int[] lineSeq = new int[3];
  private int levels;
  private long position;

  public EmulatedLines(int initialLevels) {
    this.initialLevels = initialLevels;
    levels = initialLevels;
  }

  /** Makes an edge on each line whose level differs. */
  public synchronized void set(long nanos, int next) {
    for (int line = 0; line < lineSeq.length; line++) {
      if (((levels ^ next) >> line & 1) != 0) {
        queue.add(new Edge(nanos, line, (next >> line & 1) != 0, ++lineSeq[line]));
      }
    }
    levels = next;
    while (queue.size() > QUEUE) {
      queue.remove();
    }
  }

  /** One step of an encoder that started with both lines low. A leads when it goes up. */
  public void step(long nanos, int direction) {
    position += direction;
    set(nanos, LEVELS[(int) (position & 3)]);
  }

  @Override
  public int initialLevels() {
    return initialLevels;
  }

  @Override
  public synchronized void drain(Consumer<Edge> consumer) {
    queue.forEach(consumer);
    queue.clear();
  }
}
