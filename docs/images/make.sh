#!/usr/bin/env bash
# Draws the gallery and the pictures of fairing.md. Needs ImageMagick and pngquant.
set -euo pipefail
images=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$images/../.." && go build -o "$work/fbsurf" ./cmd/fbsurf)
cd "$work"
PATH=$work:$PATH
row() { # OUTPUT COLUMNS WIDTHxHEIGHT PICTURE...
	montage "${@:4}" -tile "$2x" -geometry "$3+0+0" -depth 8 png:- | pngquant --speed 1 - >"$images/$1"
}

starters=(vase fluted five-points lampshade bowl planter horn spring cookie-cutter mobius canopy sail handle wing leaf letter)
for name in "${starters[@]}"; do
	fbsurf new "$name"
	case $name in
	leaf | letter | cookie-cutter | handle | mobius) view=15,50 ;;
	wing) view=55,50 ;;
	*) view=30,22 ;;
	esac
	fbsurf render "$name.yaml" --size 720x600 --view "$view"
done
row gallery.png 4 360x300 "${starters[@]/%/.png}"

fbsurf render fluted.yaml --color gaussian --size 900x1200 -o gaussian.png
fbsurf render vase.yaml --color gaussian --size 900x1200 -o vase-gaussian.png
fbsurf render vase.yaml --color zebra --size 900x1200 -o zebra.png
row curvature.png 3 540x720 vase-gaussian.png gaussian.png zebra.png

fbsurf render vase.yaml --color class --size 800x1000 -o class.png
fbsurf render vase.yaml --color overhang --size 800x1000 -o overhang.png
fbsurf render vase.yaml --color thickness --cut y --size 800x1000 -o cut.png
row modes.png 3 480x600 class.png overhang.png cut.png

fbsurf plot vase.yaml profile -o "$images/profile.svg"
fbsurf score vase.yaml --over belly=-2:2:21 --over cut=0:1:5 --energy bending,profile.variation -o "$images/energies.svg"
fbsurf fair vase.yaml --minimize bending --vary belly,cut -o faired.yaml
for name in vase faired; do
	fbsurf render "$name.yaml" --color gaussian --limit 0.0016 --size 1000x1200 -o "$name.png"
done
row faired.png 2 500x600 vase.png faired.png
