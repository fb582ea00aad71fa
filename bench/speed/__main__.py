"""Times the native command and the Python package that scripts/package.sh built, on generated data.

    python3 bench/speed [peers] [commands] [scale] [matrices] [ensembles] [cores]

It needs GNU time and NumPy, and for the peers conda-forge's ecos and highspy.
"""
import argparse
import os
import tempfile
from pathlib import Path

STUDIES = ("peers", "commands", "scale", "matrices", "ensembles", "cores")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", nargs="*", help="Default: all")
    parser.add_argument("--dist", type=Path, default=Path(__file__).resolve().parents[2] / "artifacts/dist")
    options = parser.parse_args()
    if not set(options.study) <= set(STUDIES):
        parser.error(f"The studies are {', '.join(STUDIES)}.")
    if not (options.dist / "kernels").is_file():
        parser.error(f"{options.dist} holds no command. Run bash scripts/package.sh first.")

    # Idle threads of the linear algebra would be charged to the peer. They start when NumPy is loaded.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    from studies import Studies

    with tempfile.TemporaryDirectory() as folder:
        studies = Studies(options.dist.resolve(), Path(folder))
        for name in options.study or STUDIES:
            getattr(studies, name)()


main()
