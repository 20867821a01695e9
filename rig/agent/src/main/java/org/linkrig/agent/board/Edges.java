package org.linkrig.agent.board;

import java.io.IOException;
import java.util.function.Consumer;

/** The edges of the pins of one request. Those of different pins may come out of order. */
public interface Edges {
  /** The pins' levels when they were requested: bit n is the nth pin. */
  int initialLevels();

  /** Hands on the edges that have come since the last call. Never waits. */
  void drain(Consumer<Edge> consumer) throws IOException;
}
