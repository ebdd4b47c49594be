data:
  path: rows.csv
  format: csv
  delimiter: ";"
  encoding: UTF-8
  decimal: ","
  columns: [p, q, shop, importance, y]
  na: ["?"]
  missing: skip
  where: importance > 0
  weight: importance
  vectors: {x: [p..q, onehot(shop)]}
random:
  z: {distribution: normal, mean: 0, sd: 0.1, size: 2}
constants: {radius: 1}
variables:
  w: {like: x, start: 2, lower: -5, upper: 5}
  b: 0
let:
  score: dot(w, x) + b + mean(z)
minimize: E[softplus(score) - y * score]
subject_to:
  sphere: sum(w^2) == radius
  level: b <= 3
solver:
  method: adaptive
  oracle: gradient
  tolerance: 1e-6
  feasibility: 1e-8
  seed: 1
  max_calls: 1e6
  max_seconds: 3600
  checkpoint_seconds: 0
  driver_samples: 0
  standard_errors: true
  paper: {budget: practical, output: random, steering: 0.5}
