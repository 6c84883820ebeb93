package main

import (
	"fmt"
	"regexp"
	"strconv"
)

var benchmarkLine = regexp.MustCompile(`(?m)^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+([\d.]+) ns/op`)

// nanoseconds runs a script that prints as "go test -bench" does, and gives medians.
// Its runs are short and many, so that a change in the host's load touches all loops alike.
func nanoseconds(script string) func(name string) float64 {
	times := map[string][]float64{}
	for range 10 * *runs {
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
	ns := nanoseconds("vec.test -test.run - -test.bench Kernel -test.benchtime 10ms; loops")
	header("Kernel, on 8 KiB", "GB/s", "Times plain Go", "Times C intrinsics")
	for _, name := range []string{"add-u8", "add-i16", "sub-u8", "sub-i16", "mul-q15", "mul-complex-q15", "dot-complex-q15", "scale-q15", "scale-up-counting", "offset-counting", "table-counting"} {
		ours := ns("Kernel/" + name + "/vec")
		row(name, fmt.Sprintf("%.0f", 8192/ours), fmt.Sprintf("%.0f", ns("Kernel/"+name+"/plain")/ours), ratio(ns("Kernel/"+name+"/c"), ours))
	}
}
