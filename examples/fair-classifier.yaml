# Logistic regression whose mean score differs by at most two points between two groups.
# The loans are synthetic. The shadow price says what each point of fairness costs in log loss.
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
