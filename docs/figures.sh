#!/usr/bin/env bash
# Redraws the README's picture and the three figures of paper.md, and leaves the experiment's table in a file (default: sweep.csv).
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

outline='-1 -1, 0 -1, 0 0, 1.4 0, 1.4 0.6, 0.8 1, -1 1, -1 -1'
hole='-0.7 0.3, -0.4 0.15, -0.25 0.45, -0.4 0.7, -0.7 0.6, -0.7 0.3'
quaddsl rule --measure "(x, y) ~ Polygon('POLYGON (($outline), ($hole))')" --let 'r = sqrt(x^2 + y^2)' \
    --basis 'polynomials(12), r^(-2/3) * polynomials(4)' --kind minimal --plot "$docs/images/enriched-polygon.png" >/dev/null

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
