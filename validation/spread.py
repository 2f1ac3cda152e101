"""The table that a comparison prints."""

import numpy as np


def report(ratios):
    """`ratios` holds Pieli's force over the other program's, by quantity: below one is unsafe."""
    print("| Quantity | Count | Least | 5 % | Median | 95 % | Greatest | Under 0.9 |")
    print("|---" * 8 + "|")
    for name, values in sorted(ratios.items()):
        figures = " | ".join(f"{percentile:.2f}" for percentile in np.percentile(values, (0, 5, 50, 95, 100)))
        print(f"| {name.capitalize()} | {len(values)} | {figures} | {sum(value < 0.9 for value in values)} |")
