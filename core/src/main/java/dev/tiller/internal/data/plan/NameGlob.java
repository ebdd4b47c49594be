package dev.tiller.internal.data.plan;

/**
 * A pattern of column names with {@code * ? [a-z] [!a-z]}. Unlike a regular expression it cannot
 * take more than the product of the two lengths to match.
 */
record NameGlob(String pattern) {
  boolean matches(String name) {
    int at = 0;
    int afterStar = -1;
    int swallowedTo = 0;
    for (int i = 0; i < name.length(); ) {
      int next = at < pattern.length() ? afterMatch(at, name.charAt(i)) : -1;
      if (at < pattern.length() && pattern.charAt(at) == '*') {
        afterStar = ++at;
        swallowedTo = i;
      } else if (next >= 0) {
        at = next;
        i++;
      } else if (afterStar >= 0) {
        at = afterStar;
        i = ++swallowedTo;
      } else {
        return false;
      }
    }
    return pattern.substring(at).replace("*", "").isEmpty();
  }

  /** Where the pattern goes on if its element at {@code at} matches the character, or else -1. */
  private int afterMatch(int at, char c) {
    int close = pattern.charAt(at) == '[' ? pattern.indexOf(']', at + 2) : -1;
    if (close < 0) {
      return pattern.charAt(at) == '?' || pattern.charAt(at) == c ? at + 1 : -1;
    }
    boolean negated = pattern.charAt(at + 1) == '!';
    boolean among = false;
    for (int i = negated ? at + 2 : at + 1; i < close; ) {
      boolean span = i + 2 < close && pattern.charAt(i + 1) == '-';
      among |= c >= pattern.charAt(i) && c <= pattern.charAt(span ? i + 2 : i);
      i += span ? 3 : 1;
    }
    return among != negated ? close + 1 : -1;
  }
}
