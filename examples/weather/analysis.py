"""A small pandas analysis: the warm days of each station."""

import numpy as np
import pandas as pd


def readings(days):
    noise = np.random.default_rng(0).normal(0, 4, days)
    return pd.DataFrame({"station": ["hill", "bay"] * (days // 2), "celsius": 15 + noise})


def is_warm(df, threshold=18.5):
    return df["celsius"] > threshold


def to_fahrenheit(celsius):
    """Converts a column of temperatures.

    Parameters
    ----------
    celsius : pd.Series
    """
    return celsius * 1.8 + 32


def warm_days(table):
    return table[is_warm(table)].sort_values("celsius")


if __name__ == "__main__":
    warm = warm_days(readings(10))
    print(to_fahrenheit(warm["celsius"]).round(1).tolist())
