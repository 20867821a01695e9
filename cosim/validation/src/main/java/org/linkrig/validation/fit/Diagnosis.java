package org.linkrig.validation.fit;

import java.util.List;
import org.linkrig.mechanics.Mechanism;
import org.linkrig.validation.ComparisonSettings;
import org.linkrig.validation.Recording;

/**
 * Why a machine does not move as its file says. Every number in it is finite.
 *
 * @param outcome one of the constants below
 * @param summary the finding in plain words
 * @param suspects likeliest first; none for a healthy run
 */
public record Diagnosis(
    String outcome, String summary, List<Suspect> suspects, List<String> notes) {
  public static final String HEALTHY = "healthy";

  /** The first suspect leaves nothing but the sensors' noise. */
  public static final String EXPLAINED = "explained";

  public static final String PARTLY_EXPLAINED = "partly-explained";

  /** The run deviates, and no single cause accounts for much of it. */
  public static final String UNEXPLAINED = "unexplained";

  public static final String INCONCLUSIVE = "inconclusive";

  /**
   * Diagnoses a recording, which should begin some seconds before its first deviation.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Diagnosis of(Mechanism mechanism, Recording recording) {
    var diagnoser = new Diagnoser(mechanism, recording.channels(), ComparisonSettings.DEFAULT);
    recording.replay(diagnoser);
    return diagnoser.finish(share -> {});
  }
}
