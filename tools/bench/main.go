// Command bench times satkit beside its peers, checks that their outputs agree, and
// prints the tables of docs/performance.md. Run it on Debian, in the project's root:
//
//	go run ./tools/bench [-runs N] [-work FOLDER] [WORD...]
//
// With words, it runs only the jobs and tables whose names have one.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const packages = "mate-backgrounds libvips-tools libgs-common gifsicle webp graphicsmagick libjpeg-turbo-progs python3-pil python3-numpy fonts-dejavu-core sox ffmpeg flac lame mpg123 mp3gain gcc time"

var (
	runs = flag.Int("runs", 7, "timed runs of each command")
	work = flag.String("work", filepath.Join(os.TempDir(), "satkit-bench"), "folder for the workloads, which take 9 GB and are kept")
)

// shell runs a script in the work folder, and returns what it printed.
func shell(script string) string {
	command := exec.Command("bash", "-euo", "pipefail", "-c", script)
	command.Dir = *work
	output, err := command.CombinedOutput()
	if err != nil {
		log.Fatalf("%s: %v\n%s\nThe benchmark needs: apt-get install %s", script, err, output, packages)
	}
	return strings.TrimSpace(string(output))
}

func wanted(name string) bool {
	return flag.NArg() == 0 || slices.ContainsFunc(flag.Args(), func(word string) bool { return strings.Contains(name, word) })
}

func header(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func main() {
	log.SetFlags(0)
	flag.Parse()
	root, err := os.Getwd()
	if err == nil {
		*work, err = filepath.Abs(*work)
	}
	for _, err := range []error{err, os.MkdirAll(*work, 0o777), os.Setenv("ROOT", root), os.Setenv("PATH", *work+"/bin:"+os.Getenv("PATH"))} {
		if err != nil {
			log.Fatal(err)
		}
	}
	shell(`CGO_ENABLED=0 go build -C "$ROOT" -tags nodynamic -o "$PWD/bin/" ./cmd/... && cp "$ROOT"/tools/bench/peers/peers.py bin/peers`)
	makeWorkloads()
	timeJobs()
	for _, table := range []struct {
		name  string
		print func()
	}{{"sizes", compareSizes}, {"kernels", timeKernels}, {"fixed", timeFixedPoint}} {
		if wanted(table.name) {
			table.print()
		}
	}
}
