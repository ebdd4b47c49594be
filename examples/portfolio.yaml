# The least risky mix of five funds that still earns 6% a year. The returns are synthetic.
data:
  path: data/synthetic-returns.csv
  vectors: {r: bonds..gold}
variables:
  w: {like: r, start: 0.2, lower: 0}   # a weight for each fund, with no short sales
let:
  gain: dot(w, r)
minimize: Var[gain]
subject_to:
  budget: sum(w) == 1
  target: 12 * E[gain] >= 0.06
