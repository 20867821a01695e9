package org.linkrig.mechanics.synthesis;

import java.util.List;
import java.util.Optional;

/**
 * Why a machine cannot make a motion, and what would let it. Times count from the law's start.
 *
 * @param start the crank angle that these figures are for: the one given, or else the best
 * @param overreach how far a pair of links is from spanning the crank and the output; 0 if none is
 * @param links that pair
 * @param miss how far the output stays from the law, whatever the servo does. If this is 0, every
 *     position can be reached, but not in one continuous motion, which ends at {@code missTime}
 * @param reason all this as a few sentences
 */
public record Unreachable(
    double start,
    double overreach,
    double overreachTime,
    List<String> links,
    double miss,
    double missTime,
    Optional<Remedy> remedy,
    String reason)
    implements ServoSynthesis.Outcome {

  /**
   * A starting angle and a lift that were tried, and with which the motion can be made.
   *
   * @param lift what is added to the law, with a margin, since a servo at its very limit must jump
   * @param starts the starting angles that work with that lift
   */
  public record Remedy(double start, double lift, Bounds starts) {}
}
