package main

import "fmt"

// loopLength is how many operations one round of numeric's benchmarks does.
const loopLength = 1024

func timeFixedPoint() {
	shell(`go test -C "$ROOT" -c -ldflags=-funcalign=64 -o "$PWD/bin/numeric.test" ./numeric`)
	ns := nanoseconds("numeric.test -test.run - -test.bench 'Appendix|Sqrt|Money|With|Complex/MulSat/Q15|Elementary' -test.benchtime 4ms")
	printAppendix(ns)
	printAgainstHand(ns)
	printElementary(ns)
	timeDecimalPeer()
}

func printAppendix(ns func(name string) float64) {
	formats := []string{"s3.4", "u8.8", "s15.16", "u32.32"}
	header(append(append([]string{"ns (against hand-written)"}, formats...), "float64")...)
	for _, op := range []string{"add", "sub", "mul", "div", "magnitude", "circle"} {
		cells := []string{op}
		for _, format := range formats {
			name := "Appendix/" + op + "/" + format
			cells = append(cells, fmt.Sprintf("%.2f (%s)", ns(name+"/fixed")/loopLength, ratio(ns(name+"/fixed"), ns(name+"/hand"))))
		}
		row(append(cells, fmt.Sprintf("%.2f", ns("Appendix/"+op+"/float64/float")/loopLength))...)
	}
	header("Square root", "ns", "Share of a bit-by-bit loop's time")
	for _, format := range []string{"u16.16", "u32.32"} {
		ours := ns("Sqrt/" + format + "/fixed")
		row(format, fmt.Sprintf("%.2f", ours/loopLength), fmt.Sprintf("%.3f", ours/ns("Sqrt/"+format+"/bitwise")))
	}
}

func printAgainstHand(ns func(name string) float64) {
	header("Operation", "ns", "Against hand-written", "Target")
	for _, op := range []struct{ benchmark, title, target string }{
		{"Money/mul", "`Mul` of cents", "2"},
		{"Money/div", "`Div` of cents", "2"},
		{"Money/mul-with", "`MulWith`, cents by millionths", "3"},
		{"Money/convert-with", "`ConvertWith`, millionths to cents", "3"},
		{"With/convert", "`ConvertWith`, Q30 to Q15", "3"},
		{"With/add", "`AddWith`, Q15 and Q30", "3"},
		{"With/sub", "`SubWith`, Q15 and Q15", "3"},
		{"With/mul", "`MulWith`, Q15 by s15.16", "3"},
		{"With/mul-three-types", "`MulWith`, Q15 by Q31 into s15.16", "3"},
		{"With/div", "`DivWith`, s15.16 by Q15", "3"},
		{"Complex/MulSat/Q15", "`MulSat` of `ComplexQ15`", ""},
	} {
		ours := ns(op.benchmark + "/fixed")
		row(op.title, fmt.Sprintf("%.2f", ours/loopLength), ratio(ours, ns(op.benchmark+"/hand")), op.target)
	}
}

func printElementary(ns func(name string) float64) {
	formats := []string{"Q15", "Q31", "s15.16", "milli32", "ratio32"}
	header(append([]string{"ns (against `math`)"}, formats...)...)
	for _, function := range []string{"Sin", "Cos", "Exp2", "Log2", "Atan2", "Pow"} {
		cells := []string{"`" + function + "`"}
		for _, format := range formats {
			name := "Elementary/" + function + "/" + format
			cells = append(cells, fmt.Sprintf("%.1f (%s)", ns(name+"/fixed")/loopLength, ratio(ns(name+"/fixed"), ns(name+"/math"))))
		}
		row(cells...)
	}
}

func timeDecimalPeer() {
	shell(`go test -C "$ROOT/tools/decimalbench" -c -o "$PWD/bin/decimal.test"`)
	ns := nanoseconds("decimal.test -test.run - -test.bench Decimal -test.benchtime 10ms")
	header("Operation", "ns", "Times as fast as `govalues/decimal`")
	for _, op := range []struct{ benchmark, title string }{
		{"parse", "`Parse` of cents"},
		{"append", "`AppendText` of cents"},
		{"append-binary", "`AppendText` of s15.16"},
		{"compare", "`Compare` of cents with s15.16"},
	} {
		ours := ns("Decimal/" + op.benchmark + "/ours")
		row(op.title, fmt.Sprintf("%.1f", ours), ratio(ns("Decimal/"+op.benchmark+"/peer"), ours))
	}
}
