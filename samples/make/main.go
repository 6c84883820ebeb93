// Command make makes the samples, and then the demonstration pictures from them.
// Run it in the project's root: go run ./samples/make
package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"log"
	"os"
	"os/exec"
	"strings"

	"github.com/satkit-go/satkit/numeric"
)

func main() {
	log.SetFlags(0)
	if _, err := os.Stat("samples/make"); err != nil {
		log.Fatal("run this in the project's root")
	}
	const rawSound = " --raw s16le:22050:1 -o samples/sounds/"
	err := errors.Join(
		run(encode(landscape(1200, 750, sunset)), "satimg convert --quality 92 --subsampling 444 -o samples/pictures/sunset.jpg"),
		run(encode(landscape(640, 400, dusk)), "satimg convert -o samples/pictures/dusk.png"),
		run(encode(logo()), "satimg convert -o samples/logo.png"),
		run(pack(melody()), "sataudio convert"+rawSound+"melody.wav"),
		run(pack(bass()), "sataudio convert"+rawSound+"bass.wav"),
		run(pack(drums()), "sataudio convert"+rawSound+"drums.wav"),
		run(nil, "satimg compare 70 samples/pictures/sunset.jpg --compression best -o samples/demo/brighten.png"),
		run(nil, "satimg compare 70 --sweep samples/pictures/sunset.jpg -o samples/demo/sweep.gif"),
		run(nil, "sataudio compare 9dB samples/sounds/melody.wav -o samples/demo/gain.png"),
	)
	if err != nil {
		log.Fatal(err)
	}
}

func run(input []byte, line string) error {
	tool := exec.Command("go", strings.Fields("run -tags nodynamic ./cmd/"+line+" --force --quiet")...)
	tool.Stdin, tool.Stderr = bytes.NewReader(input), os.Stderr
	return tool.Run()
}

func encode(picture image.Image) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // a Buffer does not fail
	return file.Bytes()
}

func pack(track []float64) (data []byte) {
	for _, v := range track {
		data = binary.LittleEndian.AppendUint16(data, uint16(numeric.FromFloat[numeric.Q15](v).Rep()))
	}
	return data
}
