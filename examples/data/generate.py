"""Makes the examples' tables. All of them are synthetic: no row describes anything real."""

import csv
import math
import random
from pathlib import Path


def write(name, header, rows):
    with open(Path(__file__).with_name(name), "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def chance(rng, score):
    return int(rng.random() < 1 / (1 + math.exp(-score)))


def returns(rng):
    """Monthly returns of five funds that share one market factor."""
    funds = {"bonds": (0.003, 0.05, 0.010), "property": (0.006, 0.6, 0.025), "value": (0.008, 0.9, 0.020),
             "growth": (0.010, 1.2, 0.035), "gold": (0.003, -0.1, 0.040)}
    rows = []
    for month in range(1, 361):
        market = rng.gauss(0, 0.035)
        rows.append([month] + [f"{mean + beta * market + rng.gauss(0, own):.4f}" for mean, beta, own in funds.values()])
    write("synthetic-returns.csv", ["month", *funds], rows)


def loans(rng):
    """Loans to two groups whose incomes differ."""
    rows = []
    for _ in range(1000):
        group, housing = rng.choice("AB"), rng.choice(["family", "own", "rent"])
        income = rng.gauss(52 if group == "A" else 44, 12)
        debt, years = rng.uniform(0, 30), rng.randrange(20)
        score = -1.5 + 0.06 * income - 0.1 * debt + 0.08 * years + 0.5 * (housing == "own")
        rows.append([group, f"{income:.0f}", f"{debt:.0f}", years, housing, chance(rng, score)])
    write("synthetic-loans.csv", ["group", "income", "debt", "years", "housing", "repaid"], rows)


def trips(rng):
    """Choices of train or car, where the weight of an hour is normal with mean -2 and sd 1."""
    rows = []
    for _ in range(1500):
        times = [round(rng.uniform(0.5, 3), 1) for _ in range(2)]
        costs = [rng.randrange(5, 40) for _ in range(2)]
        score = 0.3 + rng.gauss(-2, 1) * (times[0] - times[1]) - 0.1 * (costs[0] - costs[1])
        rows.append([*times, *costs, "train" if chance(rng, score) else "car"])
    write("synthetic-trips.csv", ["train_hours", "car_hours", "train_cost", "car_cost", "choice"], rows)


for table in (returns, loans, trips):
    table(random.Random(1))
