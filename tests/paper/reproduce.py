#!/usr/bin/env python3
"""Reruns the experiments of "Multiplier Optimization via E-Graph Rewriting" beside its figures."""
import argparse
import csv
import gzip
import json
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DESIGNS = Path(__file__).resolve().parents[2] / "samples" / "designs"
TIMECELLS = Path(__file__).resolve().parents[1] / "bench" / "timecells"
# Table II: the delays of `*` and of OptiMult in ps, and the change in per cent.
PUBLISHED = {
    "usqr3": (9.5, 9.5, 0.0), "usqr4": (13.4, 13.4, 0.0), "usqr5": (54.6, 29.3, -46.2),
    "usqr6": (71.9, 51.2, -28.8), "usqr8": (93.6, 73.8, -21.2), "umul3": (38.6, 35.3, -8.5),
    "umul4": (65.2, 62.8, -3.7), "umul5": (91.5, 89.3, -2.3),
}
# The 6-bit squarer's profile, as (ps, square micrometres), fastest first.
PUBLISHED_PROFILE = {
    "*": [(71.9, 6.99), (72, 6.10), (80, 4.09), (90, 3.23), (100, 3.35), (110, 3.38)],
    "OptiMult": [(51.2, 7.65), (72, 4.03), (80, 3.25), (90, 3.02), (100, 3.05), (110, 2.85)],
}
CONVERGENCE = ("iterations", "first circuit at", "last gain at", "most nodes", "depth", "gates", "last round ended by")
MAPPINGS = ("map", "dch; map", "dch; map -a", "dch; amap", "&get -n; &dch; &nf; &put", "&get -n; &dch; &nf -R 30; &put")
SIZINGS = ("topo", "topo; buffer -p -N 8; upsize; dnsize")
COLOURS = ("#d55e00", "#0072b2", "#009e73")
Curve = list[tuple[float, float]]


@dataclass
class Lab:
    program: str
    liberty: Path
    folder: Path

    def replies(self, design: str, commands: str, *settings: str) -> list[Any]:
        options = [word for setting in settings for word in ("--set", setting)]
        printed = subprocess.run([self.program, DESIGNS / f"{design}.v", "--json", *options, "-c", commands],
                                 cwd=self.folder, check=True, capture_output=True, text=True).stdout
        return [json.loads(line) for line in printed.splitlines()]

    def synthesise(self, design: str, *settings: str) -> tuple[Any, Any]:
        """The replies of `status` and `synth` for a finished run that knows the cells."""
        *_, status, synth = self.replies(design, "run; verify; status; synth", "liberty=cells.lib", *settings)
        return status, synth

    def mapped_delay(self, design: str, synth: Any) -> float:
        """OpenSTA's delay of the netlist that --map writes, between the driver and the load of a `synth`."""
        self.replies(design, "run; write mapped.v", "liberty=cells.lib", "map=on")
        printed = subprocess.run([TIMECELLS, "--lib", self.folder / "cells.lib", "--boundary", synth["driver"],
                                  str(synth["load_ff"]), "0", DESIGNS / f"{design}.v", self.folder / "mapped.v"],
                                 check=True, capture_output=True, text=True).stdout
        return float(next(csv.DictReader(printed.splitlines(), delimiter="\t"))["delay_ps"])


def show(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    show(*columns)
    show(*["---"] * len(columns))


def percent_over(delay: float, other: float) -> str:
    return f"{100 * (delay / other - 1):+.1f}%"


def change(synth: Any) -> str:
    return percent_over(synth["optimult"]["delay_ps"], synth["yosys"]["delay_ps"])


def table_two(lab: Lab) -> None:
    heading(f"Table II: delay against `*`. Ours is by Yosys and ABC on {lab.liberty.name}, the paper's by a\n"
            "commercial tool on 5 nm cells, with a far better `*`. Only the percentages compare, and loosely.\n"
            "The netlists of --map are timed by OpenSTA.",
            "design", "published", "`*` here, ps", "ruleset=paper", "ruleset=full", "`--map`")
    for design, (_, _, published) in PUBLISHED.items():
        paper, full = (lab.synthesise(design, f"ruleset={rules}")[1] for rules in ("paper", "full"))
        star = full["yosys"]["delay_ps"]
        show(design, f"{published:+.1f}%", f"{star:.0f}", change(paper), change(full),
             percent_over(lab.mapped_delay(design, full), star))


def convergence(lab: Lab, design: str, *settings: str) -> list[object]:
    """The figures of one run, in the order of CONVERGENCE."""
    status = lab.replies(design, "run", *settings)[-1]
    *walk, history = lab.replies(design, "step; verify; " * status["iteration"] + "history", *settings)
    steps = history["iterations"]
    # Only a design of gates alone is verified with a depth.
    circuits = [step["iteration"] for step, proof in zip(steps[1:], walk[1::2]) if "depth" in proof]
    last_gain = max(now["iteration"] for before, now in zip(steps, steps[1:])
                    if (before["delay"], before["gates"]) != (now["delay"], now["gates"]))
    result = [status["depth"], status["gates"], status["stop"]] if circuits else ["-", "-", f"stuck: {status['stop']}"]
    return [status["iteration"], circuits[0] if circuits else "never", last_gain,
            max(step["nodes"] for step in steps), *result]


def phases(lab: Lab) -> None:
    for rules in ("paper", "full"):
        heading(f"One phase against two, with ruleset={rules}", "design", "phases", *CONVERGENCE)
        for design in ("usqr3", "usqr4", "usqr5", "umul3", "umul4", "umul5"):
            for count in (1, 2):
                show(design, count, *convergence(lab, design, f"ruleset={rules}", f"phases={count}"))
    heading("usqr3 with ruleset=paper and the same limits for both. Published: 42 iterations in one phase, 31 in two.",
            "iteration-limit", "phases", *CONVERGENCE)
    for limit in (14, 17, 25):
        for count in (1, 2):
            show(limit, count, *convergence(lab, "usqr3", "ruleset=paper", f"phases={count}", "node-limit=20000",
                                            f"iteration-limit={limit}"))


def division(lab: Lab) -> None:
    heading("The 8-bit squarer with and without divide-and-conquer. Published: no efficient design without it.",
            "ruleset", "divided", "depth", "gates", "delay against `*`", "seconds")
    for rules in ("paper", "full"):
        for width in ("8", "none"):
            started = time.monotonic()
            status, synth = lab.synthesise("usqr8", f"ruleset={rules}", f"divide-width={width}")
            show(rules, "no" if width == "none" else "yes", max(status["delay"]), status["gates"], change(synth),
                 f"{time.monotonic() - started:.1f}")


def profile(lab: Lab, aiger: str) -> Curve:
    """The mappings of one circuit that no other beats in both delay and area, fastest first."""
    script = "read_lib -w cells.lib; read_constr boundary; " + "".join(
        f"read {aiger}; strash; {mapping}; {sizing}; stime; " for mapping in MAPPINGS for sizing in SIZINGS)
    printed = subprocess.run(["yosys-abc", "-q", script], cwd=lab.folder, check=True, capture_output=True,
                             text=True).stdout
    curve: Curve = []
    found = re.findall(r"Area =\s*([\d.]+).*?Delay =\s*([\d.]+) ps", printed)
    for delay, area in sorted((float(delay), float(area)) for area, delay in found):
        if not curve or area < curve[-1][1]:
            curve.append((delay, area))
    return curve


def profiles(lab: Lab) -> dict[str, Curve]:
    (lab.folder / "star.v").write_bytes((DESIGNS / "usqr6.v").read_bytes())
    subprocess.run(["yosys", "-q", "-p", "read_verilog star.v; synth -noabc; aigmap; write_aiger star.aig"],
                   cwd=lab.folder, check=True)
    curves = {}
    for rules in ("paper", "full"):
        synth = lab.replies("usqr6", "run; write ours.aig; synth", "liberty=cells.lib", f"ruleset={rules}")[-1]
        (lab.folder / "boundary").write_text(f"set_driving_cell {synth['driver']}\nset_load {synth['load_ff']}\n")
        curves[f"ruleset={rules}"] = profile(lab, "ours.aig")
    return {"*": profile(lab, "star.aig")} | curves


def panel(title: str, curves: dict[str, Curve], left: int) -> list[str]:
    """Delay and area are shares of those of the fastest `*`, so that both panels have one scale."""
    unit_delay, unit_area = curves["*"][0]

    def x(share: float) -> float:
        return left + 60 + share * 160

    def y(share: float) -> float:
        return 330 - share * 190

    parts = [f'<text x="{x(1)}" y="24" text-anchor="middle" font-weight="bold">{title}</text>',
             f'<text x="{x(1)}" y="370" text-anchor="middle">delay, against the fastest *</text>',
             f'<text transform="translate({left + 14} 190) rotate(-90)" text-anchor="middle">area, likewise</text>']
    for percent in range(0, 201, 25):
        share = percent / 100
        parts += [f'<path d="M{x(share)} {y(0)}V{y(1.5)}" stroke="#ddd"/>',
                  f'<text x="{x(share)}" y="348" text-anchor="middle">{percent}%</text>']
        if share <= 1.5:
            parts += [f'<path d="M{x(0)} {y(share)}H{x(2)}" stroke="#ddd"/>',
                      f'<text x="{x(0) - 6}" y="{y(share) + 4}" text-anchor="end">{percent}%</text>']
    for index, ((name, curve), colour) in enumerate(zip(curves.items(), COLOURS)):
        points = [(round(x(delay / unit_delay), 1), round(y(area / unit_area), 1)) for delay, area in curve]
        path = " ".join(f"{across},{down}" for across, down in points)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{across}" cy="{down}" r="3.5" fill="{colour}"/>' for across, down in points]
        parts.append(f'<text x="{x(1.98)}" y="{66 + 16 * index}" text-anchor="end" fill="{colour}">● {name}</text>')
    return parts


def area_delay(lab: Lab, svg: Path) -> None:
    curves = profiles(lab)
    heading(f"The 6-bit squarer's area-delay profile, drawn in {svg}", "design", "fastest: ps, area",
            "smallest: ps, area")
    for name, curve in curves.items():
        show(f"`{name}`", *(f"{delay:.0f}, {area:.0f}" for delay, area in (curve[0], curve[-1])))
    parts = panel("6-bit squarer, published (5 nm)", PUBLISHED_PROFILE, 0) + panel("Here (Yosys and ABC)", curves, 420)
    opening = ['<svg xmlns="http://www.w3.org/2000/svg" width="840" height="385" font-family="sans-serif" '
               'font-size="12">', '<rect width="100%" height="100%" fill="white"/>']
    svg.write_text("\n".join([*opening, *parts, "</svg>\n"]), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, required=True)
    parser.add_argument("--svg", type=Path, required=True)
    parser.add_argument("--liberty", type=Path, help="the cells to map to; the default is Debian's OSU018",
                        default=Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib"))
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        lab = Lab(str(args.program.resolve()), args.liberty, Path(folder))
        cells = lab.liberty.read_bytes()
        (lab.folder / "cells.lib").write_bytes(gzip.decompress(cells) if lab.liberty.suffix == ".gz" else cells)
        table_two(lab)
        area_delay(lab, args.svg)
        phases(lab)
        division(lab)


if __name__ == "__main__":
    main()
