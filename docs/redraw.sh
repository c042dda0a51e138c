#!/usr/bin/env bash
# Redraws docs/figures with the noma tool, and prints the table of tolerances in holding-a-link.md.
set -euo pipefail
cd "$(dirname "$0")/figures"

noma figures --out .

receivers=(--receiver quantizer,successive,joint --symbols-per-fade 20)
curves=("${receivers[@]}" --errors 20000 --max-symbols 1e7)
noma ber --m1 4 --m2 4 --snr 20:5:55 --phase-error-deg 2 "${curves[@]}" --plot phase-error.svg >/dev/null
noma ber --m1 4 --m2 4 --snr 20:5:55 --estimate-error -35dB "${curves[@]}" --plot estimate-error.svg >/dev/null
noma ber --m1 8 --m2 8 --snr 30:5:65 --step-db 1 "${curves[@]}" --plot power-steps.svg >/dev/null
noma ber --scheme noma,tdma --m1 4 --m2 4 --antennas 1,2 --control phase,power --snr 15:5:45 --errors 10000 --max-symbols 1e7 --symbols-per-fade 4 --plot antennas.svg >/dev/null
noma throughput --snr1 25 --gap 0:1.5:18 --channel rayleigh --scheme capacity,fdma,tdma,theorem1,theorem1-sic,shared-power,constant-power --plot throughput.svg >/dev/null
noma receive ../../tests/data/bursts-1/default --m1 4 --m2 2 --plot burst.svg >/dev/null
dotnet run -c Release --project ../../benchmarks/Noma.Turns -- turns.svg >/dev/null
dotnet run -c Release --project ../../benchmarks/Noma.Turns -- --shared shared-power.svg
dotnet run -c Release --project ../../benchmarks/Noma.Turns -- --speed speed.csv speed.svg

# Prints, for each receiver, the last of some rising values at which the rate is still at most 1e-3.
tolerance() {
  local option=$1 value
  shift
  for value in "$@"; do
    noma ber "${link[@]}" --snr "$snr" "$option" "$value" "${receivers[@]}" --errors 3000 --max-symbols 5e5 --format csv | sed "1d; s/^/$value,/"
  done | awk -F, '$6 > 1e-3 { over[$4] = 1 } !over[$4] { last[$4] = $1 } END { printf " %s | %s | %s |", last["quantizer"], last["successive"], last["joint"] }'
}

for pair in "2 2" "4 2" "4 4" "4 8" "8 8"; do
  link=(--m1 "${pair% *}" --m2 "${pair#* }" --h1 1 --h2 1)
  snr=$(noma ber "${link[@]}" --target-ber 1e-3 --format csv | awk -F, 'NR == 2 { printf "%.1f", $4 + 3 }')
  printf '| (%s) | %s |' "${pair/ /, }" "$snr"
  tolerance --phase-error-deg 0.2 0.3 0.5 0.7 1 1.5 2 3 5 7 10
  tolerance --estimate-error {-48..-15..3}dB
  echo
done
