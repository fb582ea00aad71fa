#!/usr/bin/env bash
# Tests the wheel that scripts/package.sh made, installed in a new environment outside the checkout, with no .NET in reach.
# It needs Debian's python3-venv, python3-numpy, python3-matplotlib, python3-mpmath and python3-pytest.
# Arguments go to pytest.
#   KERNELS_CROSS=aarch64   also tests what `package.sh aarch64` made, in QEMU
#   KERNELS_PYTHON=PATH     another Python with those packages. With pyerrors and gvar it skips fewer tests
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"${KERNELS_PYTHON:-/usr/bin/python3}" -m venv --system-site-packages --without-pip "$work/env"
"$work/env/bin/python" -m pip install --quiet --no-index artifacts/dist/spectral_kernels-*.whl

# The path holds the lone command, and what the tests of the C interface and of other processors call.
cp artifacts/dist/kernels "$work/env/bin"
for tool in cc as ld qemu-{x86_64,aarch64}; do
  if found=$(command -v $tool); then ln -s "$(readlink -f "$found")" "$work/env/bin/$tool"; fi
done

cd "$work"
env -i HOME="$work" PATH="$work/env/bin" PYTHONPATH="${PYTHONPATH:-}" PYTHONDONTWRITEBYTECODE=1 KERNELS_COMMAND=kernels \
  KERNELS_CROSS="${KERNELS_CROSS:-}" python -m pytest -q "$root/python/tests" "$@"
