// Command resave saves a JPEG ten times, brightened by 20 and by -20 in turn, with satimg and
// with Pillow. It prints what is left of the picture, and can draw that. Run it in the project's root:
//
//	go run ./samples/resave [-python PROGRAM] [-o PICTURE.png] FILE.jpg...
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"image"
	"image/png"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

const saves, levels = 10, 20

// pillowSave keeps the tables and the sampling, which Pillow does only for the object that it opened.
const pillowSave = `
import io, sys
from PIL import Image
picture = Image.open(io.BytesIO(sys.stdin.buffer.read()))
picture.paste(picture.point(lambda v: min(max(v + int(sys.argv[1]), 0), 255)))
picture.save(sys.stdout.buffer, "JPEG", quality="keep")
`

// pillowView decodes every file, so that we are not our own judge.
const pillowView = `
import io, sys
from PIL import Image
Image.open(io.BytesIO(sys.stdin.buffer.read())).convert("RGB").save(sys.stdout.buffer, "PNG", compress_level=1)
`

var (
	python  = flag.String("python", "python3", "a Python that has Pillow")
	drawing = flag.String("o", "", "draw the last file's results in this PNG")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(paths []string) error {
	if len(paths) == 0 {
		return errors.New("name a JPEG, such as samples/pictures/sunset.jpg")
	}
	folder, err := os.MkdirTemp("", "resave")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if _, err := pipe(nil, "go", "build", "-tags", "nodynamic", "-o", folder, "./cmd/satimg"); err != nil {
		return err
	}
	fmt.Println("| File | Saved by | Bytes | PSNR, dB | Without the clipping, dB | Pixels unchanged |\n|---|---|---|---|---|---|")
	var versions []version
	for _, path := range paths {
		if versions, err = compare(filepath.Join(folder, "satimg"), path); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		fmt.Printf("| %s | | %d | | | |\n", filepath.Base(path), versions[0].bytes)
		for _, v := range versions[1:] {
			fmt.Printf("| | %s | %d | %.1f | %.1f | %.0f%% |\n", v.name, v.bytes, v.psnr, v.psnrToClipped, v.unchanged)
		}
	}
	if *drawing == "" {
		return nil
	}
	_, err = pipe(draw(paths[len(paths)-1], versions), filepath.Join(folder, "satimg"), "convert", "--compression", "best", "--force", "--quiet", "-o", *drawing)
	return err
}

// version is a picture after its saves, measured against the original.
type version struct {
	name   string
	bytes  int
	pixels *image.RGBA
	psnr   float64
	// psnrToClipped is against the original less what the first save clips, which no tool can bring back.
	psnrToClipped float64
	unchanged     float64 // per cent of the pixels
}

// compare returns the original, without its metadata, and what each tool makes of it.
func compare(satimg, path string) (versions []version, err error) {
	original, err := pipe(nil, satimg, "convert", "--strip", "--quiet", path, "-o", "-")
	if err != nil {
		return nil, err
	}
	for _, tool := range []struct {
		name    string
		saves   int
		command []string // which the amount follows
	}{
		{"Original", 0, nil},
		{"satimg", saves, []string{satimg, "brighten", "--quiet", "-o", "-"}},
		{"Pillow", saves, []string{*python, "-c", pillowSave}},
	} {
		file, amount := original, levels
		for range tool.saves {
			if file, err = pipe(file, append(tool.command, strconv.Itoa(amount))...); err != nil {
				return nil, err
			}
			amount = -amount
		}
		v := version{name: tool.name, bytes: len(file)}
		if v.pixels, err = view(file); err != nil {
			return nil, err
		}
		versions = append(versions, v)
		versions[len(versions)-1].measure(versions[0].pixels)
	}
	return versions, nil
}

func view(jpeg []byte) (*image.RGBA, error) {
	file, err := pipe(jpeg, *python, "-c", pillowView)
	if err != nil {
		return nil, err
	}
	pixels, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	return pixels.(*image.RGBA), nil // as every PNG of 8-bit RGB is
}

func (v *version) measure(original *image.RGBA) {
	var squares, squaresToClipped float64
	count := float64(len(original.Pix) / 4)
	for at := 0; at < len(original.Pix); at += 4 {
		was, is := original.Pix[at:at+3], v.pixels.Pix[at:at+3]
		for c := range was {
			miss, missToClipped := float64(is[c])-float64(was[c]), float64(is[c])-float64(min(was[c], 255-levels))
			squares += miss * miss
			squaresToClipped += missToClipped * missToClipped
		}
		if bytes.Equal(was, is) {
			v.unchanged += 100 / count
		}
	}
	decibels := func(squares float64) float64 { return 10 * math.Log10(255*255*3*count/squares) }
	v.psnr, v.psnrToClipped = decibels(squares), decibels(squaresToClipped)
}

func pipe(input []byte, command ...string) ([]byte, error) {
	tool := exec.Command(command[0], command[1:]...)
	tool.Stdin, tool.Stderr = bytes.NewReader(input), os.Stderr
	output, err := tool.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(command[0]), err)
	}
	return output, nil
}
