#!/usr/bin/env bash
# Stores one small picture, original.png, in each form that `iplv scan` reads. The tests in
# src/pages/tests/ expect every file in forms/ to decode to that picture again.
# It needs Debian's imagemagick, libtiff-tools, libopenjp2-tools, img2pdf, qpdf and ghostscript.
set -euo pipefail
cd "$(dirname "$0")"
rm -rf forms && mkdir forms && cd forms
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

from_original() { convert ../original.png -strip -units PixelsPerInch -density 300 "$@"; }
tinted=(-colorspace sRGB -type TrueColor +level-colors '#000030,#fff8d0')

from_original "${tinted[@]}" png48:colour-16-bit.png
from_original "${tinted[@]}" png8:palette.png
from_original -interlace PNG interlaced-1-bit.png
from_original -negate -background black -alpha shape png32:transparent.png

from_original "${tinted[@]}" -quality 80 -sampling-factor 2x2 colour.jpg
from_original -quality 70 -interlace JPEG progressive.jpg
from_original -colorspace CMYK -quality 60 cmyk.jpg
from_original "${tinted[@]}" -depth 8 "$work/colour.ppm"
opj_compress -i "$work/colour.ppm" -o colour.jp2 -n 3 -r 6 >/dev/null

from_original -compress Group4 group-4.tif
tiffcp -c g3:1d -f lsb2msb group-4.tif group-3-low-bit-first.tif
tiffcp -c g3:2d:fill -r 16 -B group-4.tif group-3-2d-strips.tif
tiffcp -c packbits -8 group-4.tif big-packbits.tif
from_original -depth 4 -compress None "$work/grey.tif"
tiffcp -c zip -t -w 32 -l 32 "$work/grey.tif" tiles-4-bit.tif
from_original -type Grayscale -depth 16 -compress Zip -define tiff:predictor=2 differences-16-bit.tif
from_original "${tinted[@]}" -depth 8 -compress None "$work/colour.tif"
tiffcp -c lzw:2 "$work/colour.tif" lzw.tif
tiffcp -c zip -p separate "$work/colour.tif" planes.tif
tiffcp -c jpeg:70 -r 16 "$work/colour.tif" jpeg-strips.tif
from_original "${tinted[@]}" -type Palette -compress LZW palette.tif
from_original -rotate -90 -orient RightTop -compress Group4 turned.tif
from_original -sample 200%x100% -density 600x300 -compress Group4 ../narrow-pixels.tif

to_pdf() { img2pdf --nodate --engine internal "$@"; }
to_pdf group-4.tif -o ccitt.pdf
to_pdf colour.jpg -o jpeg.pdf
to_pdf cmyk.jpg -o cmyk.pdf
to_pdf --imgsize 300dpi colour.jp2 -o jpx.pdf
to_pdf palette.png -o palette.pdf
from_original "${tinted[@]}" png24:"$work/colour.png"
to_pdf "$work/colour.png" -o flate.pdf
from_original -rotate -90 -compress Group4 "$work/turned.tif"
to_pdf "$work/turned.tif" -o "$work/turned.pdf"
qpdf --rotate=90 --object-streams=generate "$work/turned.pdf" rotated.pdf
qpdf --encrypt '' owner 128 --use-aes=y -- ccitt.pdf locked-against-editing.pdf
tiff2ps -2 group-4.tif | gs -q -sDEVICE=pdfwrite -dASCII85EncodePages -dOmitXMP -dCompatibilityLevel=1.2 -o ghostscript.pdf -

convert ../original.png -negate -strip ../negative.png
qpdf --encrypt user owner 256 -- ccitt.pdf ../encrypted.pdf
tiffcp group-4.tif lzw.tif turned.tif ../three-pages.tif
