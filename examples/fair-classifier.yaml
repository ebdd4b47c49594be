# Logistic regression where group A's mean score may exceed group B's by two points at most.
# The loans are synthetic. The shadow price says what a narrower gap costs in log loss.
data:
  path: data/synthetic-loans.csv
  vectors:
    x: [income, debt, years, onehot(housing)]
variables:
  w: {like: x}
  b: 0
let:
  score: dot(w, x) + b
  gap: E[sigmoid(score) | group == "A"] - E[sigmoid(score) | group == "B"]
minimize: E[softplus(score) - repaid * score]
subject_to:
  parity: gap <= 0.02
