#!/usr/bin/env python3
"""Plants each fault of mutants.tsv in a copy of its source, and fails unless a test notices. `make mutants` runs it."""
import csv
import os
import re
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path("tests/proof")
TIMEOUT_SECONDS = 120
# These take longest, so they run only on what the others miss.
SLOW_PROGRAMS = ("proof_test", "faults_test", "designs_test")


@dataclass(frozen=True)
class Mutant:
    name: str
    source: str


def read_mutants(wanted: str) -> list[Mutant]:
    mutants = []
    with (FOLDER / "mutants.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
            name, source = f"{row['file']}: {row['fault']}", Path("engine", row["file"]).read_text()
            if source.count(row["original"]) != 1:
                sys.exit(f"{name}: `{row['original']}` must occur exactly once; update mutants.tsv")
            if re.search(wanted, name):
                mutants.append(Mutant(name, source.replace(row["original"], row["replacement"])))
    return mutants


def first_failure(program: Path) -> str | None:
    environment = os.environ | {"OPTIMULT": str(program.with_name("optimult")), "CMOCKA_TEST_ABORT": "1"}
    ran = subprocess.run(["timeout", str(TIMEOUT_SECONDS), program], env=environment, stdin=subprocess.DEVNULL,
                         capture_output=True, text=True, errors="replace")
    if ran.returncode == 0:
        return None
    started: list[str] = re.findall(r"^\[ RUN +\] (\w+)", ran.stdout, re.MULTILINE)
    return f"{program.name} {started[-1] if started else ''}{' (timed out)' if ran.returncode == 124 else ''}"


def killer_of(mutant: Mutant) -> str | None:
    programs = [path.stem for path in sorted(FOLDER.glob("*_test.c")) if path.stem not in SLOW_PROGRAMS]
    with tempfile.TemporaryDirectory(prefix="mutant-") as scratch:
        Path(scratch, "mutant.c").write_text(mutant.source)
        for program in [*programs, *SLOW_PROGRAMS]:
            make = [os.environ.get("MAKE", "make"), "-s", f"MUTANT={scratch}"]
            if subprocess.run([*make, f"{scratch}/optimult", f"{scratch}/{program}"], close_fds=False).returncode:
                sys.exit(f"{mutant.name}: does not build")
            if failure := first_failure(Path(scratch, program)):
                return failure
    return None


def main() -> int:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    mutants = read_mutants(sys.argv[1] if len(sys.argv) > 1 else "")
    if not mutants:
        sys.exit("no mutant has such a name")
    # A test that fails anyway would seem to kill every mutant.
    if failure := killer_of(Mutant("no fault", "")):
        sys.exit(f"{failure} fails without a mutant")
    survivors = 0
    for mutant in mutants:
        killer = killer_of(mutant)
        survivors += killer is None
        print(f"killed    {mutant.name}, by {killer}" if killer else f"SURVIVED  {mutant.name}", flush=True)
    print(f"{len(mutants) - survivors} killed, {survivors} survived")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
