"""Times one of the other programs. It runs in an environment of its own, and prints the seconds."""

import contextlib
import io
import math
import sys
import tempfile
import timeit
from pathlib import Path


def one_capacity():
    from openpile.construct import Layer, Model, Pile, SoilProfile
    from openpile.soilmodels import API_clay_axial, API_sand_axial

    layers = [
        Layer(name="clay", top=0, bottom=-7, weight=19, axial_model=API_clay_axial(Su=60)),
        Layer(name="sand", top=-7, bottom=-37, weight=20, axial_model=API_sand_axial(delta=25)),
    ]
    soil = SoilProfile(name="BH1", top_elevation=0, water_line=-4, layers=layers)

    def solve():
        pile = Pile.create_tubular(name="P", top_elevation=0, bottom_elevation=-13, diameter=0.4, wt=0.08)
        model = Model(name="M", pile=pile, soil=soil)
        return model.shaft_resistance, model.tip_resistance

    return solve


def raked_cap():
    """The piles of `solvers.raked_cap`."""
    from pypile import PileManager

    places = [(i * 2 - 9, j * 2 - 9) for j in range(10) for i in range(10)]
    lean, upright = 0.2 / math.hypot(1, 0.2), 1 / math.hypot(1, 0.2)
    kinds = [
        f"<{number}>\n1 1 {sign * lean} 0 {upright}\n1 2.0 0.4 1\n1 14.0 0.4 6000 30 1\n6000 3e7 1"
        for number, sign in enumerate((-1, 1))
    ]
    blocks = {
        "contral": ["1", "1", "0 0", "500 300 30000 2000 1000 0"],
        "arrange": ["100 0", *(f"{x} {y}" for x, y in places)],
        "no_simu": [" ".join(str(int(x > 0)) for x, _ in places), *kinds],
        "simu_pe": [],
    }
    path = Path(tempfile.mkdtemp(), "cap.dat")
    path.write_text("".join("\n".join([f"[{name}]", *lines, "end;\n"]) for name, lines in blocks.items()))

    def solve():
        manager = PileManager(welcome=False)
        manager.read_dat(path)
        return manager.eforce()

    return solve


if __name__ == "__main__":
    with contextlib.redirect_stdout(io.StringIO()):
        seconds = min(timeit.repeat(globals()[sys.argv[1]](), number=1, repeat=4))
    print(seconds)
