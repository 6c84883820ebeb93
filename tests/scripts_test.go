package tests

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/satkit-go/satkit/internal/picture/exif"
)

// TestScripts runs testdata/*.txtar, with these commands beside testscript's own:
//
//	exits CODE PROGRAM ARG...            runs it, and checks its exit code
//	pam FILE WIDTH CHANNELS MAX VALUE... makes a picture
//	pixels FILE 'WxHxC/MAX VALUE...'     checks every frame of a picture, upright
//	wav FILE ENCODING RATE CHANNELS V... makes a sound
//	samples FILE 'ENCODING RATE C: V...' checks a WAV file with no tags
//	camera FILE ORIENTATION              adds EXIF and a colour profile to a JPEG
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", root+"/samples")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "pam": makePAM, "pixels": checkPixels, "wav": makeWAV, "samples": checkSamples, "camera": addCameraData,
		},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if failure, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		code = failure.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("it exits %d", code)
	}
}

func number(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

func makePAM(ts *testscript.TestScript, _ bool, args []string) {
	values := args[4:]
	file := fmt.Appendf(nil, "P7\nWIDTH %s\nHEIGHT %d\nDEPTH %s\nMAXVAL %s\nENDHDR\n", args[1], len(values)/number(args[1])/number(args[2]), args[2], args[3])
	for _, value := range values {
		if number(args[3]) > 255 {
			file = append(file, byte(number(value)>>8))
		}
		file = append(file, byte(number(value)))
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), file, 0o666))
}

func checkPixels(ts *testscript.TestScript, _ bool, args []string) {
	output, err := exec.Command("satimg", "convert", "-f", "pam", ts.MkAbs(args[0])).Output()
	ts.Check(err)
	var got []string
	for rest := string(output); rest != ""; {
		header, data, _ := strings.Cut(rest, "ENDHDR\n")
		fields := strings.Fields(header[strings.Index(header, "WIDTH"):])
		got = append(got, fmt.Sprintf("%sx%sx%s/%s", fields[1], fields[3], fields[5], fields[7]))
		for range number(fields[1]) * number(fields[3]) * number(fields[5]) {
			value := int(data[0])
			data = data[1:]
			if fields[7] != "255" {
				value, data = value<<8|int(data[0]), data[1:]
			}
			got = append(got, strconv.Itoa(value))
		}
		rest = data
	}
	if strings.Join(got, " ") != args[1] {
		ts.Fatalf("it holds %s", strings.Join(got, " "))
	}
}

func wavFile(encoding string, rate, channels int, values ...float64) []byte {
	le, bits, tag := binary.LittleEndian, number(encoding[1:]), 1
	var data []byte
	for _, value := range values {
		word := uint32(int32(value))
		if encoding == "f32" {
			word, tag = math.Float32bits(float32(value)), 3
		}
		data = append(data, le.AppendUint32(nil, word)[:bits/8]...)
	}
	file := le.AppendUint32([]byte("RIFF"), uint32(36+len(data)))
	file, _ = binary.Append(append(file, "WAVEfmt "...), le, []uint32{16, uint32(channels<<16 | tag), uint32(rate), uint32(rate * channels * bits / 8), uint32(bits<<16 | channels*bits/8)})
	return append(le.AppendUint32(append(file, "data"...), uint32(len(data))), data...)
}

func makeWAV(ts *testscript.TestScript, _ bool, args []string) {
	var values []float64
	for _, text := range args[4:] {
		value, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		values = append(values, value)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), wavFile(args[1], number(args[2]), number(args[3]), values...), 0o666))
}

func checkSamples(ts *testscript.TestScript, _ bool, args []string) {
	le, file := binary.LittleEndian, ts.ReadFile(args[0])
	format := []byte(file[strings.Index(file, "fmt ")+8:])
	data := []byte(file[strings.Index(file, "data")+4:])
	size := int(le.Uint16(format[14:])) / 8
	kind := map[uint16]string{1: "s", 3: "f", 0xFFFE: "x"}[le.Uint16(format)]
	got := fmt.Sprintf("%s%d %d %d:", kind, 8*size, le.Uint32(format[4:]), le.Uint16(format[2:]))
	for data = data[4:][:le.Uint32(data)]; len(data) > 0; data = data[size:] {
		word := le.Uint32(append(make([]byte, 4-size), data[:size]...))
		if kind == "f" {
			got += fmt.Sprint(" ", math.Float32frombits(word))
		} else {
			got += fmt.Sprint(" ", int32(word)>>(32-8*size))
		}
	}
	if got != args[1] {
		ts.Fatalf("it holds %s", got)
	}
}

func addCameraData(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(withCameraData(ts.ReadFile(args[0]), number(args[1]))), 0o666))
}

func withCameraData(file string, orientation int) string {
	added := []byte(file[:2])
	for i, data := range []string{"Exif\x00\x00" + string(exif.WithOrientation(nil, orientation)), "ICC_PROFILE\x00\x01\x01the bytes of a Display P3 profile"} {
		added = append(binary.BigEndian.AppendUint16(append(added, 0xFF, 0xE1+byte(i)), uint16(len(data)+2)), data...)
	}
	return string(added) + file[2:]
}
