package dev.tiller.internal.input;

import java.util.Collection;
import java.util.Locale;

/** Finds what the user probably meant by a name that is not known. */
public final class Suggestions {
  private static final int LONGEST_COMPARED = 100;

  private Suggestions() {}

  /** A sentence such as {@code " Did you mean 'exp'?"}, or nothing if no known name is close. */
  public static String didYouMean(String wrong, Collection<String> known) {
    if (wrong.length() > LONGEST_COMPARED) {
      return "";
    }
    String best = "";
    int least = Math.min(wrong.length() - 1, 1 + wrong.length() / 4) + 1;
    for (String name : known) {
      if (Math.abs(name.length() - wrong.length()) < least) {
        int distance = distance(wrong.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          best = " Did you mean '" + name + "'?";
        }
      }
    }
    return best;
  }

  /** Edits between two words, where swapping neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
