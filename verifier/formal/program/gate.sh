#!/bin/sh
# Fails unless the output of Print Assumptions, in the given file, names only what allowed.txt does.
# Each assumption starts a line. An admitted lemma and a skipped termination check show there too.
set -eu
grep -qx 'Axioms:' "$1" || { echo "$1 lists no assumptions" >&2; exit 1; }
others=$(grep -v '^ ' "$1" | cut -d ' ' -f 1 | grep -vxF -e 'Axioms:' -f "$(dirname "$0")/allowed.txt") || exit 0
echo "the proof assumes more than Coq's primitive integers and arrays:" $others >&2
exit 1
