# Runs steps and keeps the counts. A step's output is shown only when it fails.
passed=0 failed=0 skipped=0

# Runs a command so that any failing line in it fails it, and leaves its output in $log.
attempt() {
  local name=$1 start=$SECONDS status
  shift
  log=$scratch/step.log
  (set -eE; trap 'echo "This failed: $BASH_COMMAND" >&2' ERR; "$@") >"$log" 2>&1
  status=$?
  if [ $status = 0 ]; then
    echo "ok    $name ($((SECONDS - start)) s)"
  else
    tail -n 80 "$log"
    echo "FAIL  $name"
  fi
  return $status
}

# One check: it passes if the command does. Do not call it from an if or before ||, which would switch off set -e within.
check() {
  attempt "$@"
  local status=$?
  if [ $status = 0 ]; then passed=$((passed + 1)); else failed=$((failed + 1)); fi
  return $status
}

# A test run, counted from the summaries of dotnet test or of the conformance program. One that crashes or runs nothing fails.
tests() {
  attempt "$@"
  local status=$? good bad left
  read -r good bad left < <(
    sed -nE 's/.* - Failed: +([0-9]+), Passed: +([0-9]+), Skipped: +([0-9]+),.*/\2 \1 \3/p; s/^([0-9]+) passed, ([0-9]+) failed$/\1 \2 0/p' "$log" |
      awk '{ good += $1; bad += $2; left += $3 } END { print good + 0, bad + 0, left + 0 }')
  if [ "$bad" = 0 ] && { [ $status != 0 ] || [ "$good" = 0 ]; }; then bad=1; fi
  passed=$((passed + good)) failed=$((failed + bad)) skipped=$((skipped + left))
}

skip() {
  echo "skip  $1: $2"
  skipped=$((skipped + 1))
}

finish() {
  echo "$skipped skipped, in $SECONDS s"
  echo "$passed passed, $failed failed"
  exit $((failed > 0))
}
