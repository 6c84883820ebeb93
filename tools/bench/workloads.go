package main

import (
	"fmt"
	"os"
	"path/filepath"
)

const (
	backgrounds = "/usr/share/backgrounds/mate"
	profiles    = "/usr/share/color/icc/ghostscript"
)

// workloads are made in order. Most have a twin in large/ that is ten times as tall or as long.
var workloads = [][2]string{
	{"big.ppm", "djpeg " + backgrounds + "/abstract/Elephants_5640x3172.jpg >big.ppm"},
	{"big.jpg", "cjpeg -quality 90 -sample 2x2 big.ppm >big.jpg"},
	{"big.png", "vips copy big.ppm big.png"},
	{"other.ppm", "vips flip big.ppm other.ppm horizontal"},
	{"wide.tif", "vips icc_transform big.ppm wide.tif " + profiles + "/a98.icc --input-profile srgb"},
	{"inks.tif", "vips icc_transform big.ppm inks.tif " + profiles + "/default_cmyk.icc --input-profile srgb"},
	{"phone.heic", "vips crop big.ppm phone.heic[Q=60] 0 0 4032 3024"},
	{"photos", "mkdir photos; for n in 1 2 3 4; do for f in " + backgrounds + `/nature/*.jpg; do cp "$f" "photos/$n-${f##*/}"; done; done`},
	// The samples' tune in stereo, over a little pink noise, which gives it a recording's entropy.
	{"a.wav", `s=$ROOT/samples/sounds; sox -R -M "$s/melody.wav" "$s/bass.wav" "$s/drums.wav" -b 24 tune.wav remix 1v0.5,2v0.3,3v0.4 1v0.3,2v0.3,3v0.6 rate 44100 repeat 112 trim 0 600
		sox -R -n -r 44100 -c 2 -b 24 noise.wav synth 600 pinknoise pinknoise gain -36
		sox -R -m -v 1 tune.wav -v 1 noise.wav deep.wav; sox -R deep.wav -b 16 a.wav; rm tune.wav noise.wav`},
	{"d.wav", "sox -D a.wav b.wav reverse; sox -D a.wav c.wav swap; sox -D b.wav d.wav swap"},
	{"a.flac", "flac -s -5 a.wav"},
	{"a.mp3", "lame --quiet -V2 a.wav a.mp3"},
	{"large/big.ppm", "mkdir -p large; vips replicate big.ppm large/big.ppm 1 10; ln large/big.ppm large/other.ppm"},
	{"large/big.jpg", "cjpeg -quality 90 -sample 2x2 large/big.ppm >large/big.jpg"},
	{"large/big.png", "satimg convert -q large/big.ppm -o large/big.png"},
	{"large/a.wav", "sox a.wav large/a.wav repeat 9; for n in b c d; do ln large/a.wav large/$n.wav; done"},
	{"large/deep.wav", "sox deep.wav large/deep.wav repeat 9"},
	{"large/a.flac", "flac -s -5 large/a.wav"},
	{"large/a.mp3", "for n in $(seq 10); do cat a.mp3; done >large/a.mp3"},
}

func makeWorkloads() {
	for _, workload := range workloads {
		if _, err := os.Stat(filepath.Join(*work, workload[0])); err != nil {
			fmt.Fprintln(os.Stderr, "making", workload[0])
			shell(workload[1])
		}
	}
	shell("sync")
}
