#!/usr/bin/env bash
# Builds what runs without .NET, in artifacts/dist: the command as one file, the library with its header, and the wheel.
# It needs Linux, the .NET SDK, a C compiler and Python: on Debian, gcc, libc6-dev and python3.
#   KERNELS_INSTRUCTION_SET=x86-64-v2   builds for processors without AVX2
#   KERNELS_SYMBOLS=1                   keeps the names of functions, for a profiler
set -euo pipefail
cd "$(dirname "$0")/.."
dist="$PWD/artifacts/dist"

dotnet build src/Native -c Release -t:LinkCommandAndLibrary -p:NativeFolder="$dist"
cp src/Native/kernels.h "$dist"
"${PYTHON:-python3}" python/build_backend.py "$dist"
