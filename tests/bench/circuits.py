#!/usr/bin/env python3
"""Runs optimult on the benchmark designs and prints its circuits beside the references.

Every depth, gate count and mapped delay is the yardstick's, on the Verilog that was written.
"""
import argparse
import csv
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
DESIGNS = HERE.parent.parent / "samples" / "designs"
PAPER_DESIGNS = ("usqr3", "usqr4", "usqr5", "usqr6", "usqr8", "umul3", "umul4", "umul5")
TIMED_DESIGNS = (*PAPER_DESIGNS, "umul16", "umul32", "umul64")
UNLIMITED_DESIGNS = ("usqr6", "usqr7", "usqr8", "umul4", "umul5")
UNLIMITED = ("--set", "area-limit=none")
Row = dict[str, str]


def read_table(lines: Iterable[str]) -> list[Row]:
    return list(csv.DictReader(lines, delimiter="\t"))


REFERENCES = read_table((HERE / "references.tsv").read_text().splitlines())


def shape_of(design: str) -> tuple[str, int]:
    kind = design.rstrip("0123456789")
    return kind, int(design[len(kind):])


def input_bits(design: str) -> int:
    kind, width = shape_of(design)
    return width if kind == "usqr" else 2 * width


def references(design: str, kind: str | None = None) -> list[Row]:
    return [row for row in REFERENCES if row["design"] == design and kind in (None, row["reference"])]


def shallowest_textbook(design: str) -> tuple[int, int]:
    return min((int(row["depth"]), int(row["gates"])) for row in references(design, "textbook"))


def show(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    show(*columns)
    show(*["---"] * len(columns))


@dataclass
class Result:
    verilog: Path
    seconds: float
    mebibytes: float
    proof: str


@dataclass
class Bench:
    program: str
    folder: Path
    libraries: list[str]
    only: list[str]

    def among(self, designs: Iterable[str]) -> list[str]:
        return [name for name in sorted(set(designs), key=shape_of) if not self.only or name in self.only]

    def referenced(self, *kinds: str) -> list[str]:
        return self.among(row["design"] for row in REFERENCES if shape_of(row["design"])[0] in kinds)

    def specification(self, design: str) -> Path:
        if (DESIGNS / f"{design}.v").exists():
            return DESIGNS / f"{design}.v"
        kind, width = shape_of(design)
        ports, other = ("p", "p") if kind == "usqr" else ("p, q", "q")
        path = self.folder / f"{design}.v"
        path.write_text(f"module {design} (input [{width - 1}:0] {ports}, output [{2 * width - 1}:0] r);\n"
                        f"  assign r = p * {other};\nendmodule\n")
        return path

    def optimise(self, design: str, *options: str) -> Result:
        verilog = self.folder / "result.v"
        command = [self.program, str(self.specification(design)), "-o", str(verilog), *options]
        started = time.monotonic()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            sys.exit(f"failed: {' '.join(command)}")
        proof = re.findall(r"// proof: (\w+)", verilog.read_text())[0]
        return Result(verilog, time.monotonic() - started, usage.ru_maxrss / 1024, proof)

    def measure(self, design: str, result: Result, library: str = "osu018") -> tuple[int, int, float]:
        """Depth, gates and mapped delay. The yardstick fails on a wrong circuit."""
        command = [str(HERE / "yardstick"), "--lib", library, str(self.specification(design)), str(result.verilog)]
        printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        _, _, depth, gates, delay, _ = printed.splitlines()[1].split("\t")
        return int(depth), int(gates), float(delay)


def speed(bench: Bench) -> None:
    heading("Whole runs with default options, proof included", "design", "seconds", "MiB", "proof")
    for design in bench.among(TIMED_DESIGNS):
        result = bench.optimise(design)
        show(design, f"{result.seconds:.1f}", f"{result.mebibytes:.0f}", result.proof)


def depth(bench: Bench) -> None:
    heading("Depth (gates) with default options", "design", "optimult", "textbook", "Yosys `*`", "levels gained")
    for design in bench.referenced("umul", "usqr", "smul", "mac"):
        levels, gates, _ = bench.measure(design, bench.optimise(design))
        textbook, star = shallowest_textbook(design), references(design, "star")[0]
        show(design, f"{levels} ({gates})", f"{textbook[0]} ({textbook[1]})", f"{star['depth']} ({star['gates']})",
             textbook[0] - levels)


def unlimited(bench: Bench) -> None:
    heading("Depth with area-limit=none", "design", "depth", "gates", "seconds", "MiB")
    for design in bench.among(UNLIMITED_DESIGNS):
        result = bench.optimise(design, *UNLIMITED)
        levels, gates, _ = bench.measure(design, result)
        show(design, levels, gates, f"{result.seconds:.1f}", f"{result.mebibytes:.0f}")


def area(bench: Bench) -> None:
    heading("Gates with delay-target at the textbook's depth", "design", "target", "depth", "gates", "textbook",
            "ratio")
    for design in bench.referenced("umul", "usqr"):
        kind, width = shape_of(design)
        if width >= (7 if kind == "umul" else 10):
            target, textbook = shallowest_textbook(design)
            levels, gates, _ = bench.measure(design, bench.optimise(design, "--set", f"delay-target={target}"))
            show(design, target, levels, gates, textbook, f"{gates / textbook:.2f}")


def mapped(bench: Bench) -> None:
    for library in bench.libraries:
        name = "asap7" if "asap7" in library.lower() else Path(library).name.split("_")[0]
        heading(f"Mapped delay in {name}, ps", "design", "optimult", "fastest reference", "ratio", "seconds")
        ratios = []
        for design in (design for design in bench.referenced("umul", "usqr") if shape_of(design)[1] <= 16):
            result = bench.optimise(design, "--liberty", library, *(UNLIMITED if input_bits(design) <= 12 else ()))
            ours = bench.measure(design, result, library)[2]
            fastest = min(float(row.get(f"{name}_ps", "nan")) for row in references(design))
            ratios.append(ours / fastest)
            show(design, ours, fastest, f"{ratios[-1]:.3f}", f"{result.seconds:.1f}")
        show("geometric mean", "", "", f"{statistics.geometric_mean(ratios):.3f}", "")


def debian_library() -> str:
    files = subprocess.run(["dpkg", "-L", "qflow-tech-osu018"], check=True, capture_output=True, text=True)
    return next(file for file in files.stdout.split() if file.endswith(".lib"))


TABLES: dict[str, Callable[[Bench], None]] = {each.__name__: each for each in (speed, depth, unlimited, area, mapped)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", action="append", choices=TABLES, help="one table; the default is all")
    parser.add_argument("--lib", action="append", help="a Liberty file for `mapped`; the default is OSU018")
    parser.add_argument("designs", nargs="*", help="these designs only")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(os.environ.get("OPTIMULT", "build/optimult"), Path(folder), args.lib or [debian_library()],
                      args.designs)
        for name in args.table or TABLES:
            TABLES[name](bench)


if __name__ == "__main__":
    main()
