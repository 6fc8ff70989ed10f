#!/usr/bin/env bash
# Makes the files that the manual takes for the reader's own. The pages make all others themselves.
cp configs/balls.jpg photo.jpg
cp configs/coast.png my-coast.png
cp configs/pawn.obj statue.obj
strew read statue.obj -o statue.stl
strew noise --size 6000,4000 --resolution 120 --wavelength 3000 --octaves 5 --amplitude 600 \
  --depth 16 -o heightmap.png
strew noise --size 6000,4000 --resolution 120 --wavelength 3000 --octaves 5 --amplitude 600 \
  -o dem.tif
strew sample --size 1,1 --method random --count 1000 -o points.csv
strew sample --size 20,20,20 --method random --count 1000 -o cloud.csv
printf 'x,y\n0,0\n9,1\n8,9\n1,7\n' >coast.csv
printf 'x,y\n3,3\n5,3\n4,5\n' >lakes.csv
printf 'x,y\n0,0\n1,2\n0,5\n-1,2\n' >leaf.csv
