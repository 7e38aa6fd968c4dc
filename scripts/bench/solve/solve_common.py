"""What the peers of the solve benchmarks share: reading the system, timing, and reporting as ours.ts does.

The arguments are the folder of the system, the seconds for which to repeat the solve, and the peer's own.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

folder, repeat_seconds = Path(sys.argv[1]), float(sys.argv[2])


def read_vector(name: str) -> np.ndarray:
    real = np.fromfile(folder / f"{name}.re")
    imaginary = folder / f"{name}.im"
    return real + 1j * np.fromfile(imaginary) if imaginary.exists() else real


def read_system() -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Row pointers, column indices, values and b."""
    pointers, indices = (np.fromfile(folder / name, dtype=np.int32) for name in ("pointers", "indices"))
    return pointers, indices, read_vector("values"), read_vector("b")


def peak_bytes() -> int:
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((1024 * int(line.split()[1]) for line in lines if line.startswith("VmHWM")), 0)


def measure(solve: Callable[[], tuple[np.ndarray, int]]) -> None:
    """Times solve(), which returns x and its steps, and leaves x to be checked."""
    seconds: list[float] = []
    while not seconds or sum(seconds) < repeat_seconds:
        start = time.perf_counter()
        x, steps = solve()
        seconds.append(time.perf_counter() - start)
        if len(seconds) == 1:
            peak = peak_bytes()
    x.real.tofile(folder / "x.re")
    (folder / "x.im").unlink(missing_ok=True)
    if np.iscomplexobj(x):
        x.imag.tofile(folder / "x.im")
    print(json.dumps({"seconds": seconds, "steps": steps, "peakBytes": peak}))
