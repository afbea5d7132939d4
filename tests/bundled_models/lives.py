"""Questions to the exported trajectories of `canada`."""

import functools

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

TICK = 1e-9


class Lives:
    """`who` numbers people across cases, and a link's value is such a number too."""

    def __init__(self, folder):
        wanted = ["case", "person", "time", "age", "kind", "name", "value", "in_past"]
        self._file = pq.read_table(
            folder / "trajectories.parquet", columns=wanted, read_dictionary=["kind", "name"]
        )
        self.rows = functools.cache(self._rows)

    def _rows(self, name=None, kind=None):
        column, wanted = ("name", name) if name else ("kind", kind)
        rows = self._file.filter(pq.filters_to_expression([(column, "==", wanted)])).to_pandas()
        rows["who"] = rows["case"] * 1000 + rows["person"]
        rows["value"] += (rows["kind"] == "link") * rows["case"] * 1000
        return rows[["who", "time", "age", "name", "value", "in_past"]]

    def settled(self, *names):
        """The moments at which any of these states changes, once for each person."""
        found = pd.concat(self.rows(name) for name in names)
        return found.drop_duplicates(["who", "time"], keep="last").reset_index(drop=True)

    def state(self, name, moments, of=None, shift=0.0):
        """Its value once all that happens at each moment is over."""
        who = np.asarray(moments["who"] if of is None else of).astype(np.int64)
        asked = pd.DataFrame({"who": who, "time": moments["time"].to_numpy() + shift})
        asked = asked.sort_values("time")
        known = self.rows(name)[["who", "time", "value"]].sort_values("time", kind="stable")
        found = pd.merge_asof(asked, known, on="time", by="who")["value"]
        return found.set_axis(asked.index).sort_index().to_numpy()

    def present(self, moments, of=None):
        """Whether they are still being simulated afterwards."""
        left = self.rows("exit").set_index("who")["time"]
        who = moments["who"] if of is None else of
        return left.reindex(who).to_numpy() > moments["time"].to_numpy()

    def linked(self, link, *names):
        """Everyone who has that link, and its other end, whenever either's states change."""
        links = self.rows(link).dropna(subset="value")
        changes = self.settled(link, *names)[["who", "time"]]
        others = changes.merge(links[["who", "value"]], left_on="who", right_on="value")
        moments = pd.concat([changes, others[["who_y", "time"]].set_axis(["who", "time"], axis=1)])
        moments["other"] = self.state(link, moments)
        moments = moments.dropna()
        return moments[self.present(moments)]
