#!/usr/bin/env bash
# Builds the solution, runs every test suite, and ends with their totals.
set -euo pipefail
cd "$(dirname "$0")/.."

dotnet build Kernels.sln -c Release
log=$(mktemp)
trap 'rm -f "$log"' EXIT
passed=0 failed=0 skipped=0

# The first number in the suite's output that this pattern's group matches, or 0.
count() { sed -nE "s/$1/\1/p" "$log" | head -n 1 | grep . || echo 0; }

for project in tests/*/*.[fc]sproj; do
  echo "== $project"
  status=0
  if [[ $project == *.fsproj ]]; then
    dotnet run -c Release --no-build --project "$project" -- --no-spinner --colours 0 2>&1 | tee "$log" || status=$?
    good=$(count '.*EXPECTO!.* ([0-9]+) passed.*')
    bad=$(($(count '.*EXPECTO!.* ([0-9]+) failed.*') + $(count '.*EXPECTO!.* ([0-9]+) errored.*')))
    left=$(count '.*EXPECTO!.* ([0-9]+) ignored.*')
  else
    DOTNET_CLI_UI_LANGUAGE=en dotnet test "$project" -c Release --no-build --tl:off 2>&1 | tee "$log" || status=$?
    good=$(count '.*Passed: +([0-9]+),.*') bad=$(count '.*Failed: +([0-9]+),.*') left=$(count '.*Skipped: +([0-9]+),.*')
  fi
  # A suite that crashed, or ran nothing, counts as a failure.
  if ((bad == 0 && (status != 0 || good == 0))); then bad=1; fi
  passed=$((passed + good)) failed=$((failed + bad)) skipped=$((skipped + left))
done

if ((skipped > 0)); then echo "$passed passed, $failed failed, $skipped skipped"; else echo "$passed passed, $failed failed"; fi
((failed == 0))
