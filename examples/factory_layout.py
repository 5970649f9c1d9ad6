"""Place eight departments in nine bays so that forklifts drive least, with shipping at the dock.

The trips and the bays are made up. The picture needs the extra `report`.
"""

from pathlib import Path

import hhmbo
from hhmbo.files import read_layout, write_assignment
from hhmbo.report import plot_layout

TABLES = Path(__file__).with_name("factory")

if __name__ == "__main__":
    layout = read_layout(TABLES / "trips.csv", coordinates=TABLES / "bays.csv", metric="manhattan")
    pin = layout.facilities.index("Shipping"), layout.locations.index("Dock")
    result = hhmbo.solve_qap(layout.flow, layout.distance, partial_match=[pin], seed=1)
    for department, bay in layout.assignment(result).items():
        print(f"{department:<10} {bay}")
    print(f"The forklifts drive {result.cost} m a day.")
    write_assignment(result, "factory.csv", layout)
    plot_layout(result, layout).figure.savefig("factory.png")
