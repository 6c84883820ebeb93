package vec

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/numeric"
)

// vectorsFile has the results of WebAssembly's saturating SIMD tests, as lines of
// op, type, a, b and expected. It is not part of the project.
const vectorsFile = "../../../shared/corpus/numeric/wasm-saturating.tsv"

func onEveryLane[D, S numeric.Integer](function func(dst []D, a, b []S)) func(a, b, want int64) bool {
	return func(a, b, want int64) bool {
		dst := make([]D, 67)
		function(dst, slices.Repeat([]S{S(a)}, len(dst)), slices.Repeat([]S{S(b)}, len(dst)))
		return slices.Equal(dst, slices.Repeat([]D{D(want)}, len(dst)))
	}
}

func castFirst[D, S numeric.Integer](dst []D, a, _ []S) { SaturateCast(dst, a) }

func TestWebAssemblyVectors(t *testing.T) {
	table, err := os.ReadFile(vectorsFile)
	if err != nil {
		t.Skip(err)
	}
	checks := map[string]func(a, b, want int64) bool{
		"add int8": onEveryLane(AddSat[int8]), "add uint8": onEveryLane(AddSat[uint8]),
		"add int16": onEveryLane(AddSat[int16]), "add uint16": onEveryLane(AddSat[uint16]),
		"sub int8": onEveryLane(SubSat[int8]), "sub uint8": onEveryLane(SubSat[uint8]),
		"sub int16": onEveryLane(SubSat[int16]), "sub uint16": onEveryLane(SubSat[uint16]),
		"narrow_int8 int16": onEveryLane(castFirst[int8, int16]), "narrow_uint8 int16": onEveryLane(castFirst[uint8, int16]),
		"narrow_int16 int32": onEveryLane(castFirst[int16, int32]), "narrow_uint16 int32": onEveryLane(castFirst[uint16, int32]),
		"q15mulr int16": onEveryLane(func(dst, a, b []int16) { MulQ15(AsQ15(dst), AsQ15(a), AsQ15(b)) }),
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		number := func(i int) int64 {
			n, _ := strconv.ParseInt(fields[i], 10, 64)
			return n
		}
		check := func() {
			if !checks[fields[0]+" "+fields[1]](number(2), number(3), number(4)) {
				t.Errorf("%s fails %q", Backend(), line)
			}
		}
		check()
		inPlainGo(check)
	}
}
