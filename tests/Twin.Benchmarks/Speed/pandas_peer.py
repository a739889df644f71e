"""The least that an engineer would do with pandas: a polynomial and a line."""

import sys

import numpy as np
import pandas as pd

CUT_IN_MS = 3.5


def read(path: str, style: str) -> pd.DataFrame:
    if style == "plain":
        return pd.read_csv(path, parse_dates=["time"])
    rows = pd.read_csv(path, dtype={"farm": "category", "turbine": "category"})
    rows["time"] = pd.to_datetime(rows.time, utc=True)
    return rows


def main(path: str, style: str) -> None:
    for name, turbine in read(path, style).groupby("turbine"):
        runs = (turbine.wind_speed_ms > CUT_IN_MS) & (turbine.power_kw > 0)
        wind, power = turbine.wind_speed_ms[runs], turbine.power_kw[runs]
        curve = np.polyval(np.polyfit(wind, power, 5), wind)
        years = (turbine.time[runs] - turbine.time.min()) / pd.Timedelta("365D")
        valid = curve > 0
        deviation = 100 * (power[valid] - curve[valid]) / curve[valid]
        print(name, *np.polyfit(years[valid], deviation, 1))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
