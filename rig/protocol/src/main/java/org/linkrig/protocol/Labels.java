package org.linkrig.protocol;

/** What the operator says about a run. A label that was not given is empty. */
public record Labels(String operator, String specimen, String notes) {
  public static final Labels NONE = new Labels("", "", "");

  public Labels {
    operator = Limits.text("operator", operator);
    specimen = Limits.text("specimen", specimen);
    notes = Limits.text("notes", notes);
  }

  /** These labels, with those that {@code changes} gives in their place. */
  public Labels updatedBy(Labels changes) {
    return new Labels(
        changes.operator.isEmpty() ? operator : changes.operator,
        changes.specimen.isEmpty() ? specimen : changes.specimen,
        changes.notes.isEmpty() ? notes : changes.notes);
  }
}
