"""Derive the two tables that config/public-data.yaml needs from the public files (docs/public-data.md)."""

from pathlib import Path

import pandas as pd

FOLDER = Path("data/public")
LOOK_BACK = 3  # years
MOST_POINTS = 8
CREDIT = -1


def read(path: Path) -> pd.DataFrame:
    if not path.is_file():
        raise SystemExit(f"error: there is no file {path}; docs/public-data.md says where to get it")
    return pd.read_csv(path)


def cars_in_halves(policies: pd.DataFrame) -> pd.DataFrame:
    """Policies with a known value and weight, in half 0 or 1 by the parity of the client's number.

    An id such as A00000012-V02 is a client and a vehicle, so no client is in both halves.
    """
    known = policies[(policies["vh_value"] > 0) & (policies["vh_weight"] > 0)]
    columns = ["vh_make", "vh_model", "vh_din", "vh_value", "vh_weight", "claim_nb", "claim_amount_pos"]
    return known[columns].assign(half=known["id_policy"].str[1:9].astype(int) % 2, exposure=1)


def panel_with_points(panel: pd.DataFrame, years: tuple[int, ...] = (2006, 2007)) -> pd.DataFrame:
    """Claims and exposure by year, cell and points: one point for each claim of the three years before.

    A policy seen in all three without a claim has a credit; one with a shorter clean record has zero.
    """
    parts = []
    for year in years:
        rows = panel[panel["Year"] == year]
        past = panel[panel["Year"].between(year - LOOK_BACK, year - 1)].groupby("IDpol")["NbClaim"]
        claims, seen = (rows["IDpol"].map(total).fillna(0).astype(int) for total in (past.sum(), past.size()))
        clean = (claims == 0) & (seen == LOOK_BACK)
        parts.append(rows.assign(points=claims.clip(upper=MOST_POINTS).mask(clean, CREDIT)))
    keys = ["Year", "Usage", "VehType", "VehPower", "points"]
    return pd.concat(parts).groupby(keys)[["NbClaim", "Expo"]].sum().reset_index()


def main() -> None:
    policies, panel = read(FOLDER / "french_car_policies.csv.gz"), read(FOLDER / "french_motor_panel.csv.gz")
    cars = cars_in_halves(policies)
    cars.to_csv(FOLDER / "cars_in_halves.csv", index=False)
    print(f"cars_in_halves.csv: left out {len(policies) - len(cars):,} policies with no value or weight")
    points = panel_with_points(panel)
    points.to_csv(FOLDER / "panel_with_points.csv", index=False)
    print(f"panel_with_points.csv: {len(points):,} rows")


if __name__ == "__main__":
    main()
