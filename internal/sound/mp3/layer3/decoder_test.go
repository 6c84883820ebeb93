package layer3

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
)

func decodeAll(t *testing.T, frames [][]byte) (samples []float32) {
	t.Helper()
	var reservoir Reservoir
	var frame Frame
	decoder := new(Decoder)
	for i, data := range frames {
		reservoir.Unpack(&frame, data)
		decoded := make([]float32, frame.Header.Samples()*frame.Header.Channels())
		if !decoder.Decode(decoded, &frame) || frame.Fault != Sound {
			t.Fatalf("frame %d has fault %d, or is not whole", i, frame.Fault)
		}
		samples = append(samples, decoded...)
	}
	return samples
}

func invent(h Header, frames int, mixes bool) [][]byte {
	return (&inventor{rand.New(rand.NewPCG(uint64(h), 1)), mixes}).stream(h, frames)
}

// reference is mpg123, but for mixed blocks at the lower rates, whose bands it counts as in MPEG-1.
func reference(t *testing.T, h Header, mixes bool, stream []byte) []float32 {
	t.Helper()
	switch {
	case !mixes || h.isMPEG1() || h.version() == versionMPEG2 && !h.isIntensity():
		return media.View[float32](oracle.Run(t, stream, "mpg123", "-q", "-e", "f32", "-s", "-"))
	case h.Rate() == 8000:
		t.Skip("no standard says where the long bands end, and decoders disagree")
	}
	return media.View[float32](oracle.Run(t, stream, "ffmpeg", "-v", "error", "-f", "mp3", "-i", "-", "-f", "f32le", "-"))
}

func TestEveryToolOfTheStandardAgreesWithOtherDecoders(t *testing.T) {
	modes := map[string][2]int{"mono": {modeMono}, "stereo": {}, "mid and side": {modeJoint, 2}, "intensity": {modeJoint, 1}, "both": {modeJoint, 3}}
	for _, version := range []int{versionMPEG1, versionMPEG2, versionMPEG25} {
		for rateIndex := range 3 {
			for name, mode := range modes {
				for _, mixes := range []bool{false, true} {
					h := headerOf(version, rateIndex, mode[0], mode[1])
					t.Run(fmt.Sprint(h.Rate(), " ", name, " mixed ", mixes), func(t *testing.T) {
						frames := invent(h, 28, mixes)
						got := decodeAll(t, frames)
						want := reference(t, h, mixes, slices.Concat(frames...))
						if len(got) != len(want) || slices.Max(want) < 0.01 {
							t.Fatalf("%d samples, for %d that peak at %g", len(got), len(want), slices.Max(want))
						}
						for i := range got {
							if steps := math.Abs(float64(got[i]-want[i])) * 32768; steps > 0.1 {
								t.Fatalf("granule %d is off by %.2f steps", i/GranuleSamples/h.Channels(), steps)
							}
						}
					})
				}
			}
		}
	}
}

func TestADecoderNeedsOnlyItsMemory(t *testing.T) {
	for _, version := range []int{versionMPEG1, versionMPEG2} {
		h := headerOf(version, 0, modeJoint, 3)
		frames := invent(h, 12, true)
		whole := decodeAll(t, frames)
		for first := 1; first < 9; first++ {
			later := decodeAll(t, frames[first:])[Memory*GranuleSamples*2:]
			if !slices.Equal(later, whole[len(whole)-len(later):]) {
				t.Errorf("version %d, from frame %d", version, first)
			}
		}
	}
}

func TestGainIsExactAndSaturates(t *testing.T) {
	for _, h := range []Header{headerOf(versionMPEG1, 0, modeJoint, 3), headerOf(versionMPEG25, 2, modeMono, 0)} {
		frames := invent(h, 10, false)
		before, whole := slices.Concat(frames...), decodeAll(t, frames)
		add := func(steps int) (low, high int) {
			for _, frame := range frames {
				l, h := AddGain(frame, steps)
				low, high = low+l, high+h
			}
			return low, high
		}
		add(-StepsPerDoubling)
		if !slices.EqualFunc(decodeAll(t, frames), whole, func(half, sample float32) bool { return 2*half == sample }) {
			t.Error("four steps down are not half")
		}
		if low, high := add(StepsPerDoubling); low+high != 0 || !bytes.Equal(slices.Concat(frames...), before) {
			t.Error("four steps up do not undo them")
		}
		granules := 10 * h.Granules() * h.Channels()
		if low, high := add(200); low != 0 || high != granules {
			t.Errorf("%d low and %d high of %d", low, high, granules)
		}
		if low, high := add(math.MinInt); low != granules || high != 0 {
			t.Errorf("%d low and %d high of %d", low, high, granules)
		}
	}
}

func TestFaults(t *testing.T) {
	h := headerOf(versionMPEG1, 0, modeMono, 0)
	fault := func(change func(frames [][]byte)) Fault {
		frames := invent(h, 2, false)
		change(frames)
		var reservoir Reservoir
		var frame Frame
		for _, data := range frames {
			reservoir.Unpack(&frame, data)
		}
		return frame.Fault
	}
	if got := fault(func(frames [][]byte) { frames[1][h.sideStart()+5] ^= 1 }); got != Damaged {
		t.Errorf("changed side information is %d", got)
	}
	if got := fault(func(frames [][]byte) { frames[0][4]++; frames[1][4]++ }); got != WrongCRC {
		t.Errorf("an encoder's wrong CRCs are %d", got)
	}
	if got := fault(func(frames [][]byte) { frames[1][4]++; AddGain(frames[1], 1) }); got != Damaged {
		t.Errorf("a gain makes a wrong CRC %d", got)
	}
}
