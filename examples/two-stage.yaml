# A two-stage program: build power plants now, and run them once demand and wind are known.
# Wind is used first, then gas, and the rest is bought dearly. Every sample is drawn.
random:
  demand: {distribution: lognormal, meanlog: 4.6, sdlog: 0.25}
  breeze: {distribution: uniform, low: 0, high: 0.8}   # the share of the turbines' capacity
variables:
  wind: {start: 50, lower: 0}
  gas: {start: 50, lower: 0}
let:
  left: max(demand - breeze * wind, 0)
  burnt: min(left, gas)
  recourse: 40 * burnt + 150 * (left - burnt)   # the second stage, solved in closed form
minimize: 20 * wind + 25 * gas + E[recourse]
subject_to:
  emissions: E[burnt] <= 45
