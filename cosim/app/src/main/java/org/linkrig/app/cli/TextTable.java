package org.linkrig.app.cli;

import java.io.PrintWriter;
import java.util.List;

/** Lines up rows of text in columns, for a terminal. */
public final class TextTable {
  private TextTable() {}

  public static void print(PrintWriter out, List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      // A row's last cell may run on, so that a long remark does not widen a column.
      for (int i = 0; i < row.size() - 1; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      var line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i))
            .append(" ".repeat(Math.max(0, widths[i] - row.get(i).length()) + 3));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
