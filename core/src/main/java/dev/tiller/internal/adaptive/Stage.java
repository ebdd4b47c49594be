package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;

/**
 * One sample, and what is asked of the descent on it.
 *
 * @param last whether the verdict is given on this sample, so that noise does not end the descent
 * @param fitted for endless samples, how many the point at the start was fitted to
 */
record Stage(Sample sample, boolean last, long fitted) {}
