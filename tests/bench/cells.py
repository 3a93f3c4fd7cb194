#!/usr/bin/env python3
"""Runs optimult --map on the benchmark designs and prints its netlists beside the best rivals.

Every delay and area is OpenSTA's, through timecells, on the Verilog that was written.
"""
import argparse
import csv
import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
DESIGNS = HERE.parent.parent / "samples" / "designs"
UNLIMITED_AREA = ("umul4", "usqr8")  # those of up to 12 inputs
Row = dict[str, str]


def read_table(text: str) -> list[Row]:
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def show(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def optimise(design: str, library: str, options: list[str], folder: Path) -> Row:
    source, netlist = DESIGNS / f"{design}.v", folder / f"{design}.{Path(library).name}.v"
    command = [os.environ.get("OPTIMULT", "build/optimult"), str(source), "--map", "-o", str(netlist)]
    command += [] if library == "osu018" else ["--liberty", library]
    for option in ["require-proof=on", *options, *(["area-limit=none"] if design in UNLIMITED_AREA else [])]:
        command += ["--set", option]
    began = time.monotonic()
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.monotonic() - began
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return {"source": str(source), "netlist": str(netlist), "library": library, "seconds": f"{seconds:.1f}",
            "MiB": str(usage.ru_maxrss // 1024)}


def measure(run: Row) -> Row:
    timed = subprocess.run([str(HERE / "timecells"), "--lib", run["library"], run["source"], run["netlist"]],
                           check=True, capture_output=True, text=True)
    return run | read_table(timed.stdout)[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", help="by default, all that have references")
    parser.add_argument("--asap7", default=os.environ.get("ASAP7"), help="its Liberty file, to measure its rows too")
    parser.add_argument("--sky130hd", default=os.environ.get("SKY130HD"), help="the same")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--keep", type=Path, help="a folder for the netlists")
    args = parser.parse_args()
    libraries = {"osu018": "osu018", "asap7": args.asap7, "sky130hd": args.sky130hd}
    figures = ("delay_ps", "wired_ps", "area")
    ratios: dict[str, list[float]] = {figure: [] for figure in figures}
    columns = ("design", "library", *figures, "overloads", "seconds", "MiB")
    show(*columns)
    show(*["---"] * len(columns))
    rivals = [rival for rival in read_table((HERE / "cell-references.tsv").read_text())
              if libraries[rival["library"]] and (not args.designs or rival["design"] in args.designs)]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        # Each run has the machine to itself; only the measuring is shared out.
        runs = [optimise(rival["design"], libraries[rival["library"]], args.set, args.keep or Path(scratch))
                for rival in rivals]
        for rival, ours in zip(rivals, pool.map(measure, runs)):
            for figure in figures:
                ratios[figure].append(float(ours[figure]) / float(rival[figure]))
            show(rival["design"], rival["library"], *(f"{ours[name]} ({ratios[name][-1]:.2f})" for name in figures),
                 ours["overloads"], ours["seconds"], ours["MiB"])
    for figure, found in ratios.items():
        print(f"{figure} over the rival's: geometric mean {statistics.geometric_mean(found):.3f}, "
              f"worst {max(found):.3f}")


if __name__ == "__main__":
    main()
