package dev.tiller.internal.paper;

/** The inputs of Algorithms 2.1 and 4.1. Iterations count from one. */
interface Schedule {
  /** N_in. */
  double length();

  /** γ_k. */
  double stepSize(long iteration);

  /** m_k. */
  double batch(long iteration);

  /** μ; zero for Algorithm 2.1. */
  double smoothing();

  /** The R of (2.7) that a uniform number in [0, 1) stands for. No step may be above 2/L. */
  default long stoppingIndex(double lipschitz, double uniform) {
    long last = (long) length();
    double total = 0;
    for (long k = 1; k <= last; k++) {
      total += mass(k, lipschitz);
    }
    double sum = 0;
    for (long k = 1; k < last; k++) {
      sum += mass(k, lipschitz);
      if (uniform * total < sum) {
        return k;
      }
    }
    return last;
  }

  private double mass(long iteration, double lipschitz) {
    double step = stepSize(iteration);
    if (!(step > 0 && step <= 2 / lipschitz)) {
      throw new IllegalArgumentException(
          "Step " + iteration + " is " + step + ", but must be in (0, 2/L].");
    }
    return step - lipschitz * step * step / 2;
  }

  /** The same step and batch throughout, so that R is uniform however long the schedule is. */
  record Constant(double length, double stepSize, double batch, double smoothing)
      implements Schedule {
    @Override
    public double stepSize(long iteration) {
      return stepSize;
    }

    @Override
    public double batch(long iteration) {
      return batch;
    }

    @Override
    public long stoppingIndex(double lipschitz, double uniform) {
      return (long) (1 + Math.floor(uniform * length));
    }
  }
}
