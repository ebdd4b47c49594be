package dev.tiller.api;

import java.util.List;

/**
 * What a solve found, in the user's units and sign. It is immutable. NaN marks a number that does
 * not exist, and {@code toString()} gives the summary that the command line prints. Tiller alone
 * implements this interface.
 */
public interface Result {
  /** How the solve ended. Only {@link Status#OPTIMAL} vouches for the point. */
  Status status();

  /** The verdict, for a person. */
  String message();

  /** Further remarks for a person. */
  List<String> notes();

  /** The objective at the reported point. */
  double objective();

  /** The standard error of the objective. */
  double objectiveStandardError();

  /** The reported point. It has no names if the run ended before the solve began. */
  Values variables();

  /** The names of a variable's components; none unless it is like a vector of named columns. */
  List<String> labels(String variable);

  /** The robust standard error of each variable. */
  Values standardErrors();

  /** Each constraint's left side minus its right. */
  Values constraints();

  /** The change in the optimal objective for each unit added to a constraint's right side. */
  Values shadowPrices();

  /** The distance from first-order optimality, free of units. */
  double stationarity();

  /** The largest violation of a constraint. */
  double violation();

  /** The samples evaluated, each counted once for each point. */
  long oracleCalls();

  /** The steps taken. */
  int iterations();
}
