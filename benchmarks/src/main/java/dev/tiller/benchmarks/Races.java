package dev.tiller.benchmarks;

/** Tiller beside MLlib, and beside itself with constraints. The two sides run in turn. */
record Races(Launcher launcher, int runs) {
  static final int TALL_ROWS = 4_000_000;
  private static final double RIDGE = 1e-5;

  /**
   * Logistic regression, with extra keys for the coefficients and an extra term in the objective.
   */
  static String logistic(String table, String bounds, String penalty) {
    return """
        data: {path: '%s'}
        variables: {w: {like: features%s}, b: 0}
        let: {score: 'dot(w, features) + b'}
        minimize: E[softplus(score) - label * score]%s
        """
        .formatted(table.replace("'", "''"), bounds, penalty);
  }

  void tall() {
    String table = launcher.table("tall", TALL_ROWS);
    race(logistic(table, "", ""), table, 0, false);
  }

  void bounded() {
    String table = launcher.table("tall", TALL_ROWS);
    race(logistic(table, ", lower: 0", ""), table, 0, true);
  }

  void sparse(String kind) {
    String table = launcher.table(kind, 1_000_000);
    race(logistic(table, "", " + " + RIDGE / 2 + " * sum(w^2)"), table, RIDGE, false);
  }

  private void race(String problem, String table, double ridge, boolean bounded) {
    Figures tiller = new Figures();
    Figures mllib = new Figures();
    for (int run = 0; run < runs; run++) {
      tiller.add(launcher.solve(problem));
      mllib.add(
          launcher.program(
              MllibFit.class, table, Double.toString(ridge), Boolean.toString(bounded)));
    }
    tiller.print("Tiller");
    mllib.print("MLlib");
    double excess = tiller.objective() / mllib.objective() - 1;
    Figures.line(
        "solve %.1fx, load + solve %.1fx; objective %+.1e relative to MLlib's",
        mllib.solve() / tiller.solve(),
        (mllib.load() + mllib.solve()) / (tiller.load() + tiller.solve()),
        excess);
    if (excess > 1e-7) {
      throw new IllegalStateException(
          "Tiller's objective is worse than MLlib's, so the times do not count.");
    }
  }

  void constrained() {
    String free = logistic(launcher.table("tall", TALL_ROWS), "", "");
    Figures without = new Figures();
    Figures with = new Figures();
    for (int run = 0; run < runs; run++) {
      without.add(launcher.solve(free));
      with.add(
          launcher.solve(
              free + "subject_to: {sphere: sum(w^2) == 4, share: 'E[sigmoid(score)] == 0.35'}\n"));
    }
    without.print("no constraints");
    with.print("sphere and share");
    Figures.line("the constraints take %.2fx the solve time", with.solve() / without.solve());
  }
}
