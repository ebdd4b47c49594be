package dev.tiller.internal.random;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Makes the draws of rows, for one thread. */
public final class Drawer {
  /** The largest mean that the library's Poisson sampler takes; past it, the law is normal. */
  private static final double LARGEST_POISSON_MEAN = 1e9;

  private final Draw draw;
  private final Stream64 stream = new Stream64(0);
  private final double[] first;
  private final double[] second;
  private final DoubleSupplier[] samplers;

  /** Prepares the samplers of a draw. */
  public Drawer(Draw draw) {
    this.draw = draw;
    first = perComponent(draw.parameters().get(0));
    second = perComponent(draw.parameters().get(draw.parameters().size() - 1));
    samplers = new DoubleSupplier[draw.size()];
    for (int k = 0; k < samplers.length; k++) {
      boolean same = k > 0 && first[k] == first[k - 1] && second[k] == second[k - 1];
      samplers[k] = same ? samplers[k - 1] : sampler(first[k], second[k]);
    }
  }

  private double[] perComponent(double[] given) {
    double[] all = new double[draw.size()];
    Arrays.setAll(all, k -> given[given.length == 1 ? 0 : k]);
    return all;
  }

  private DoubleSupplier sampler(double a, double b) {
    return switch (draw.distribution()) {
      case NORMAL -> () -> a + b * stream.nextNormal();
      case LOGNORMAL -> () -> Math.exp(a + b * stream.nextNormal());
      case UNIFORM -> () -> a + (b - a) * stream.nextDouble();
      case EXPONENTIAL -> ZigguratSampler.Exponential.of(stream, 1 / a)::sample;
      case BERNOULLI -> () -> stream.nextDouble() < a ? 1 : 0;
      case GAMMA -> AhrensDieterMarsagliaTsangGammaSampler.of(stream, a, 1 / b)::sample;
      case POISSON -> poisson(a);
    };
  }

  private DoubleSupplier poisson(double mean) {
    if (mean == 0 || mean > LARGEST_POISSON_MEAN) {
      return () -> Math.rint(mean + Math.sqrt(mean) * stream.nextNormal());
    }
    DiscreteSampler counts = PoissonSampler.of(stream, mean);
    return counts::sample;
  }

  /** Writes one row's components, the k-th at {@code offset + k * stride}. */
  public void fill(long position, double[] out, int offset, int stride) {
    stream.seek(draw.key(), position);
    if (draw.distribution() == Distribution.NORMAL) {
      // The commonest case, kept free of a call through an interface.
      for (int k = 0; k < first.length; k++) {
        out[offset + k * stride] = first[k] + second[k] * stream.nextNormal();
      }
    } else {
      for (int k = 0; k < samplers.length; k++) {
        out[offset + k * stride] = samplers[k].getAsDouble();
      }
    }
  }
}
