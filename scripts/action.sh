#!/usr/bin/env bash
# The body of action.yml. It builds the checker from this checkout, unless
# WIXCOND_CHECK names one, and exits with the checker's code.
set -euo pipefail

checker=${WIXCOND_CHECK:-}
if [[ -z $checker ]]; then
  checker=$RUNNER_TEMP/wixcond-check$(go env GOEXE)
  CGO_ENABLED=0 GOWORK=off go -C "$GITHUB_ACTION_PATH" build -buildvcs=false -o "$checker" ./cmd/wixcond-check
fi

paths=(--)
while IFS= read -r path; do
  path=${path%$'\r'}
  if [[ -n $path ]]; then paths+=("$path"); fi
done <<<"${INPUT_PATHS:-.}"

# read ends with status 1 at the end of its input.
read -r -d '' -a flags <<<"--fail-on=${INPUT_FAIL_ON:-warning} ${INPUT_ARGS:-}" || true

status=0
"$checker" "${flags[@]}" --format github "${paths[@]}" || status=$?

# Whatever stops these two has been reported above, and is in the status.
if [[ -n ${INPUT_SARIF_FILE:-} ]]; then
  mkdir -p "$(dirname "$INPUT_SARIF_FILE")"
  "$checker" "${flags[@]}" --format sarif "${paths[@]}" >"$INPUT_SARIF_FILE" 2>/dev/null || true
fi
if [[ ${INPUT_MATRIX:-} == true ]]; then
  "$checker" when --format markdown "${paths[@]}" >>"$GITHUB_STEP_SUMMARY" 2>/dev/null || true
fi
exit "$status"
