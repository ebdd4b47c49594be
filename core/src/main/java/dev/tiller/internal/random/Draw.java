package dev.tiller.internal.random;

import java.io.Serializable;
import java.util.List;

/**
 * A named random vector of a problem. A row's draw depends on the key and the row's position alone.
 *
 * @param parameters in the distribution's order; each has one number, or one for each component
 */
public record Draw(long key, Distribution distribution, List<double[]> parameters, int size)
    implements Serializable {}
