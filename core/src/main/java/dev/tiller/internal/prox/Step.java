package dev.tiller.internal.prox;

/** The solution of a prox subproblem, and its multipliers λ: a subgradient of h at c + Jd. */
public record Step(double[] move, double[] multipliers) {}
