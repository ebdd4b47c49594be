package dev.tiller.internal.random;

import java.util.List;

/** The distributions that a problem can draw from, with their parameters in order. */
public enum Distribution {
  NORMAL("mean", "sd"),
  LOGNORMAL("meanlog", "sdlog"),
  UNIFORM("low", "high"),
  EXPONENTIAL("rate"),
  POISSON("mean"),
  BERNOULLI("p"),
  GAMMA("shape", "rate");

  private final String names;

  Distribution(String... parameters) {
    this.names = String.join(" ", parameters);
  }

  /** The parameters' names, as a problem file spells them. */
  public List<String> parameters() {
    return List.of(names.split(" ", -1));
  }
}
