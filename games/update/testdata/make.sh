#!/bin/sh
# Makes the fixtures with Debian's bsdiff and bzip2, which share no code with ours.
set -eu
cd "$(dirname "$0")"
seq 1 6000 | sed 's/$/ toons/' >old
# Blocks that move, change, come and go, so that the delta seeks both ways.
{ sed -n '4000,6000p' old; echo brand new text; sed -n '1,3000p' old | sed 's/7 toons/7 cogs!/'; } >new
bsdiff old new old-to-new.bsdiff
bzip2 -9 -f old new
