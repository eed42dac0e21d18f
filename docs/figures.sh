#!/usr/bin/env bash
# Redraws the three figures of paper.md, and leaves the experiment's table in a file (default: sweep.csv).
# QUADDSL names the tool; by default it is built from this checkout.
set -euo pipefail
docs=$(dirname "$0")
table=${1:-sweep.csv}
if [[ -z ${QUADDSL:-} ]]; then
    dotnet build "$docs/../src/QuadDsl.Cli" --configuration Release --verbosity quiet
    quaddsl() { dotnet "$docs/../src/QuadDsl.Cli/bin/Release/net10.0/quaddsl.dll" "$@"; }
else
    quaddsl() { command $QUADDSL "$@"; }
fi

example=(
    --measure 'x ~ Normal(0, 1)'
    --let 'psi = |x + 1/2|^0.49 * |x - 1/2|^0.49'
    --basis '1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24'
    --basis 'hermite(n, x) for n in 1..N-3'
    --functional 'integral(psi * f)'
    --approximation-weight induced
)

quaddsl check "${example[@]}" --set N=5 --plot "$docs/images/basis.png"

quaddsl sweep "${example[@]}" --over N=4..60:2 --alpha 1..10:0.375 --sampler standard,induced,mixture \
    --out "$table" --resume --plot "$docs/images/sweep.png"

# For each sampler, the first seed whose least-squares weights are all positive.
for draw in standard:1 induced:4 mixture:1; do
    quaddsl rule "${example[@]}" --set N=10 --samples 500 --sampler "${draw%:*}" --seed "${draw#*:}" \
        --plot "$docs/images/rule-${draw%:*}.png" >/dev/null
done
