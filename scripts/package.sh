#!/usr/bin/env bash
# Builds what runs without .NET, in artifacts/dist: the command as one file, the library with its header, and the wheel.
# It needs the .NET SDK, a C compiler and Python: on Debian, gcc, libc6-dev and python3.
#   package.sh aarch64                  builds for Linux on ARM. On another processor the files go to
#                                       artifacts/dist-aarch64, and need gcc-aarch64-linux-gnu and libc6-dev-arm64-cross
#   KERNELS_INSTRUCTION_SET=x86-64-v2   builds for processors without AVX2
#   KERNELS_SYMBOLS=1                   keeps the names of functions, for a profiler
set -euo pipefail
cd "$(dirname "$0")/.."
dist="$PWD/artifacts/dist" compiler=cc cross=

refuse() {
  echo "$1" >&2
  exit 2
}

if (($# > 0)) && [[ $* != "$(uname -m)" ]]; then
  [[ $* == aarch64 || $* == x86_64 ]] || refuse "Cannot build for '$*'. Name aarch64 or x86_64, or nothing for this machine."
  dist="$dist-$1" compiler="$1-linux-gnu-gcc" cross=$1
fi
command -v "$compiler" >/dev/null || refuse "The C compiler $compiler is not on the path."

dotnet build src/Native -c Release -t:LinkCommandAndLibrary -p:NativeFolder="$dist" -p:CrossArchitecture="$cross"
cp src/Native/kernels.h "$dist"
"${PYTHON:-python3}" python/build_backend.py "$dist"
