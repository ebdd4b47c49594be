# A choice between train and car, where travellers differ in how much they mind an hour.
# The trips are synthetic, made with train = 0.3, hour = -2, spread = 1 and cost = -0.1.
data: {path: data/synthetic-trips.csv}
random:
  taste: {distribution: normal, size: 100}   # each trip has its own 100 draws
variables:
  train: 0
  hour: -1
  spread: {start: 0.5, lower: 0}
  cost: -0.05
let:
  edge: train + (hour + spread * taste) * (train_hours - car_hours) + cost * (train_cost - car_cost)
maximize: E[log(mean(sigmoid(if(choice == "train", edge, -edge))))]   # the simulated likelihood
subject_to:
  value_of_time: hour / cost == 20   # known from elsewhere: an hour is worth 20 on average
