package main

import (
	"fmt"
	"regexp"
	"strconv"
)

var benchmarkLine = regexp.MustCompile(`(?m)^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+([\d.]+) ns/op`)

// nanoseconds runs a script that prints as "go test -bench" does, and gives medians.
func nanoseconds(script string) func(name string) float64 {
	times := map[string][]float64{}
	for range *runs {
		for _, match := range benchmarkLine.FindAllStringSubmatch(shell(script), -1) {
			ns, _ := strconv.ParseFloat(match[2], 64)
			times[match[1]] = append(times[match[1]], ns)
		}
	}
	return func(name string) float64 {
		if times[name] == nil {
			return 0
		}
		return median(times[name])
	}
}

func ratio(a, b float64) string {
	if a == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", a/b)
}

func timeKernels() {
	shell(`go test -C "$ROOT" -c -o "$PWD/bin/vec.test" ./numeric/vec; gcc -O3 -march=native -o bin/loops "$ROOT/tools/bench/peers/loops.c"`)
	ns := nanoseconds("vec.test -test.run - -test.bench Kernel -test.benchtime 100ms; loops")
	header("Kernel, on 8 KiB", "GB/s", "Times plain Go", "Times C intrinsics")
	for _, name := range []string{"add-u8", "add-i16", "sub-u8", "sub-i16", "mul-q15", "scale-q15", "scale-up-counting", "offset-counting", "table-counting"} {
		ours := ns("Kernel/" + name + "/vec")
		row(name, fmt.Sprintf("%.0f", 8192/ours), fmt.Sprintf("%.0f", ns("Kernel/"+name+"/plain")/ours), ratio(ns("Kernel/"+name+"/c"), ours))
	}
}

func timeFixedPoint() {
	shell(`go test -C "$ROOT" -c -ldflags=-funcalign=64 -o "$PWD/bin/numeric.test" ./numeric`)
	ns := nanoseconds("numeric.test -test.run - -test.bench 'Appendix|Sqrt' -test.benchtime 40ms")
	formats := []string{"s3.4", "u8.8", "s15.16", "u32.32"}
	header(append(append([]string{"ns (against hand-written)"}, formats...), "float64")...)
	for _, op := range []string{"add", "sub", "mul", "div", "magnitude", "circle"} {
		cells := []string{op}
		for _, format := range formats {
			name := "Appendix/" + op + "/" + format
			cells = append(cells, fmt.Sprintf("%.2f (%s)", ns(name+"/fixed")/1024, ratio(ns(name+"/fixed"), ns(name+"/hand"))))
		}
		row(append(cells, fmt.Sprintf("%.2f", ns("Appendix/"+op+"/float64/float")/1024))...)
	}
	header("Square root", "ns", "Share of a bit-by-bit loop's time")
	for _, format := range []string{"u16.16", "u32.32"} {
		ours := ns("Sqrt/" + format + "/fixed")
		row(format, fmt.Sprintf("%.2f", ours/1024), fmt.Sprintf("%.3f", ours/ns("Sqrt/"+format+"/bitwise")))
	}
}
