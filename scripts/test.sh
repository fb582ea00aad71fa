#!/usr/bin/env bash
# Builds the solution, runs every test suite, and ends with their totals.
# With --native it also builds the native files, runs the command's tests again on the lone file, and tests the wheel:
# in Debian's Python, and in KERNELS_PYTHON too if that is set.
set -euo pipefail
cd "$(dirname "$0")/.."

dotnet build Kernels.sln -c Release
log=$(mktemp)
trap 'rm -f "$log"' EXIT
passed=0 failed=0 skipped=0

# The first number in the suite's output that this pattern's group matches, or 0.
count() { sed -nE "s/$1/\1/p" "$log" | head -n 1 | grep . || echo 0; }

# Each of these runs a suite with the given arguments, and sets its status and its good, bad and left-out tests.
expecto() {
  dotnet run -c Release --no-build --project "$1" -- --no-spinner --colours 0 "${@:2}" 2>&1 | tee "$log" || status=$?
  good=$(count '.*EXPECTO!.* ([0-9]+) passed.*')
  bad=$(($(count '.*EXPECTO!.* ([0-9]+) failed.*') + $(count '.*EXPECTO!.* ([0-9]+) errored.*')))
  left=$(count '.*EXPECTO!.* ([0-9]+) ignored.*')
}

xunit() {
  DOTNET_CLI_UI_LANGUAGE=en dotnet test "$@" -c Release --no-build --tl:off 2>&1 | tee "$log" || status=$?
  good=$(count '.*Passed: +([0-9]+),.*') bad=$(count '.*Failed: +([0-9]+),.*') left=$(count '.*Skipped: +([0-9]+),.*')
}

wheel() {
  bash scripts/test-wheel.sh 2>&1 | tee "$log" || status=$?
  good=$(count '.*\b([0-9]+) passed.* in .*') bad=$(count '^([0-9]+) failed.* in .*') left=$(count '.* ([0-9]+) skipped.* in .*')
}

suite() {
  echo "== $* ${KERNELS_COMMAND:+on $KERNELS_COMMAND}"
  status=0
  "$@"
  # A suite that crashed, or ran nothing, counts as a failure.
  if ((bad == 0 && (status != 0 || good == 0))); then bad=1; fi
  passed=$((passed + good)) failed=$((failed + bad)) skipped=$((skipped + left))
}

for project in tests/*/*.[fc]sproj; do
  if [[ $project == *.fsproj ]]; then suite expecto "$project"; else suite xunit "$project"; fi
done

if [[ ${1:-} == --native ]]; then
  bash scripts/package.sh
  export KERNELS_COMMAND="$PWD/artifacts/dist/kernels"
  suite xunit tests/CSharp
  suite expecto tests/Plots --filter-test-list plot
  KERNELS_PYTHON= suite wheel
  if [[ -n ${KERNELS_PYTHON:-} ]]; then suite wheel; fi
fi

if ((skipped > 0)); then echo "$passed passed, $failed failed, $skipped skipped"; else echo "$passed passed, $failed failed"; fi
((failed == 0))
