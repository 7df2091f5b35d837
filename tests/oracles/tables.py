"""The tables on which recred is compared with its peers: the papers' own as transcribed, and public data."""

from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[2]
MOST_ANSWERS = 150
FRENCH_FACTORS = ["Area", "VehPower", "VehBrand", "VehGas", "Region", "DrivAge"]
SWEDISH_FACTORS = ["Kilometres", "Zone", "Bonus", "Make"]
PANEL_FACTORS = ["Usage", "VehType", "VehPower"]


def thinned(values):
    """Evenly spaced answers of a long list, which is all that is stored of it."""
    return list(values[:: len(values) // MOST_ANSWERS + 1])


def sant():
    """Collision: the mean loss and the exposure of 18 territories by 7 classes."""
    table = _printed("sant1979", 18, 7, rate="table-3", exposure="table-5")
    return table.assign(loss=table["rate"] * table["exposure"])


def tomberlin():
    """The drivers and accidents of 16 territories by 8 classes."""
    table = _printed("tomberlin1985", 16, 8, drivers="table-II", rate="table-III")
    return table.assign(accidents=(table["drivers"] * table["rate"] / 100).round())


def _printed(paper, rows, columns, **names):
    grids = {
        name: pd.read_csv(ROOT / "data" / "raw" / paper / f"{table}.csv").iloc[:rows, 1 : columns + 1]
        for name, table in names.items()
    }
    cells = pd.MultiIndex.from_product([range(rows), range(columns)], names=["territory", "use"])
    return pd.DataFrame(
        {name: grid.to_numpy(float).ravel() for name, grid in grids.items()}, cells
    ).reset_index()


class Public:
    """The public data in a folder. A file that is absent raises FileNotFoundError."""

    def __init__(self, folder):
        self.folder = folder

    def swedish(self):
        return pd.read_csv(self.folder / "swedish_motor_1977.csv")

    def british(self):
        table = pd.read_csv(self.folder / "uk_collision_severity.csv")
        return table.assign(cost=table["Severity"] * table["Claim_Count"])

    def french(self):
        return pd.read_csv(
            self.folder / "freMTPL2freq.csv.gz", usecols=[*FRENCH_FACTORS, "ClaimNb", "Exposure"]
        )

    def panel(self):
        """The policies in the motor panel's first 100,000 rows, each with its whole record there.

        Levels with fewer than 20 claims are left out, since glmmTMB fails where a level has none.
        """
        years = pd.read_csv(self.folder / "french_motor_panel.csv.gz", nrows=100_000)
        for factor in PANEL_FACTORS:
            years = years[years.groupby(factor)["NbClaim"].transform("sum") >= 20]
        return years.groupby(["IDpol", *PANEL_FACTORS], as_index=False)[["NbClaim", "Expo"]].sum()

    def hachemeister(self):
        return pd.read_csv(self.folder / "hachemeister.csv")

    def workers(self):
        table = pd.read_csv(self.folder / "klugman_workers_comp.csv")
        return table.assign(rate=(table["LOSS"] / table["PR"]).fillna(0))

    def injuries(self):
        """Claims for each employee, in industries that are numbered in the order of their sectors."""
        table = pd.read_csv(self.folder / "france_work_injuries.csv").query("employees > 0")
        table = table.sort_values(["main_ctn", "naf5", "year"], ignore_index=True)
        return table.assign(
            industry=pd.factorize(table["naf5"])[0], rate=table["claims"] / table["employees"]
        )
