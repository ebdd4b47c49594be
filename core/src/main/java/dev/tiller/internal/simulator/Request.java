package dev.tiller.internal.simulator;

/**
 * One call of a simulator.
 *
 * @param sample the row's fields and the draws, laid end to end
 */
public record Request(double[] x, double[] sample, int seed) {}
