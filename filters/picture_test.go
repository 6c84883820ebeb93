package filters

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

func factorOf(f float64) numeric.Factor {
	factor, _ := numeric.NewFactor(f)
	return factor
}

func everyLevel[T vec.Level]() []T {
	levels := make([]T, int(^T(0))+1)
	for i := range levels {
		levels[i] = T(i)
	}
	return levels
}

func exposed(share, stops float64) float64 {
	linear := share / 12.92
	if share > 0.04045 {
		linear = math.Pow((share+0.055)/1.055, 2.4)
	}
	linear *= math.Exp2(stops)
	if linear <= 0.0031308 {
		return linear * 12.92
	}
	return 1.055*math.Pow(linear, 1/2.4) - 0.055
}

func TestTonesFollowTheirFormulas(t *testing.T) {
	checkTones[uint8](t)
	checkTones[uint16](t)
}

func checkTones[T vec.Level](t *testing.T) {
	white := float64(^T(0))
	level, middle := white/255, (white+1)/2
	for i, c := range []struct {
		tone    Tone
		formula func(v float64) float64
		slack   float64
	}{
		{Brighten(40), func(v float64) float64 { return v + 40*level }, 0},
		{Brighten(-25.5), func(v float64) float64 { return v - 25.5*level }, 0},
		{Brighten(300), func(v float64) float64 { return v + 300*level }, 0},
		{Gain(factorOf(0.5)), func(v float64) float64 { return v / 2 }, 0},
		{Gain(factorOf(1.3)), func(v float64) float64 { return v * 1.3 }, 1},
		{Contrast(factorOf(2)), func(v float64) float64 { return (v-middle)*2 + middle }, 0},
		{Gamma(1), func(v float64) float64 { return v }, 0},
		{Gamma(2.2), func(v float64) float64 { return white * math.Pow(v/white, 1/2.2) }, 1},
		{Exposure(0), func(v float64) float64 { return v }, 0},
		{Exposure(1.5), func(v float64) float64 { return white * exposed(v/white, 1.5) }, 1},
		{Levels(16, 235), func(v float64) float64 { return (v - 16*level) * 255 / 219 }, 0},
		{Levels(9, 9), func(v float64) float64 { return v }, 0},
	} {
		got := everyLevel[T]()
		clips := NewCurve[T](c.tone).Apply(got, got, 1)
		var want Clips
		for v := range got {
			exact := math.Floor(c.formula(float64(v)) + 0.5)
			if exact < 0 {
				want.Low++
			} else if exact > white {
				want.High++
			}
			if math.Abs(float64(got[v])-min(max(exact, 0), white)) > c.slack {
				t.Fatalf("%T case %d: %d gives %d, want %v", got, i, v, got[v], exact)
			}
		}
		if clips != want {
			t.Errorf("%T case %d: clips %v, want %v", got, i, clips, want)
		}
	}
}

func TestChainEqualsItsStepsAndCountsOnce(t *testing.T) {
	steps := []Tone{Brighten(60), Gain(factorOf(1.2)), Brighten(-100), Gamma(1.4)}
	chained, separate := everyLevel[uint8](), everyLevel[uint8]()
	clips := NewCurve[uint8](steps...).Apply(chained, chained, 1)
	for _, step := range steps {
		NewCurve[uint8](step).Apply(separate, separate, 1)
	}
	// 1.2 × (v + 60) rounds to over 255 from 153 up, and to under 100 up to 22.
	if !slices.Equal(chained, separate) || clips != (Clips{Low: 23, High: 103}) {
		t.Errorf("clips %v\n%v\n%v", clips, chained, separate)
	}
}

func TestAlphaAndChannels(t *testing.T) {
	for _, c := range []struct {
		tone     Tone
		channels int
		in, want []uint8
		clipped  int64
	}{
		{Brighten(50), 4, []uint8{100, 100, 100, 228}, []uint8{150, 150, 150, 228}, 0},
		{Brighten(-300), 2, []uint8{255, 9}, []uint8{0, 9}, 1},
		{Brighten(100).Wrapping(), 1, []uint8{170}, []uint8{14}, 1},
		{ChannelGain(factorOf(2), factorOf(1), factorOf(0.5)), 4, []uint8{200, 200, 201, 200}, []uint8{255, 200, 101, 200}, 1},
	} {
		in := slices.Repeat(c.in, 50)
		got := make([]uint8, len(in))
		if clips := NewCurve[uint8](c.tone).Apply(got, in, c.channels); !slices.Equal(got, slices.Repeat(c.want, 50)) || clips.Total() != 50*c.clipped {
			t.Errorf("%v: got %v, %v", c.in, got[:len(c.in)], clips)
		}
	}
}

func TestMixPictures(t *testing.T) {
	for _, c := range []struct {
		mode       Mode
		weights    []float64
		a, b, want []uint8
		clipped    int64
	}{
		{Average, nil, []uint8{200}, []uint8{101}, []uint8{151}, 0},
		{Average, []float64{3, 1}, []uint8{200}, []uint8{100}, []uint8{175}, 0},
		{Add, nil, []uint8{200}, []uint8{100}, []uint8{255}, 1},
		{Add, []float64{100, 0}, []uint8{2}, []uint8{100}, []uint8{200}, 0},
		{Subtract, nil, []uint8{100}, []uint8{101}, []uint8{0}, 1},
		{Difference, nil, []uint8{100}, []uint8{200}, []uint8{100}, 0},
		{Multiply, nil, []uint8{128}, []uint8{128}, []uint8{64}, 0},
		{Screen, nil, []uint8{128}, []uint8{128}, []uint8{192}, 0},
		{Average, nil, []uint8{200, 255}, []uint8{7, 0}, []uint8{200, 128}, 0},
		{Add, nil, []uint8{100, 200}, []uint8{100, 100}, []uint8{150, 200}, 0},
		{Multiply, nil, []uint8{90, 255}, []uint8{0, 0}, []uint8{90, 255}, 0},
	} {
		mix, err := NewPictureMix(c.mode, 2, c.weights)
		if err != nil {
			t.Fatal(err)
		}
		a := slices.Repeat(c.a, 4000)
		clips := MixPictures(mix, a, [][]uint8{a, slices.Repeat(c.b, 4000)}, len(c.a))
		if !slices.Equal(a, slices.Repeat(c.want, 4000)) || clips.Total() != 4000*c.clipped {
			t.Errorf("%+v: got %v, %v", c, a[:len(c.a)], clips)
		}
	}
}

func TestOverAndRescale(t *testing.T) {
	opaque, empty := []uint8{0, 100, 200}, []uint16{9, 0}
	Over(opaque, 3, []uint8{255, 255, 0, 255}, 128)
	Over(empty, 2, []uint16{5000, 300}, 65535)
	narrow := make([]uint8, 3)
	Rescale(narrow, []uint16{0x8080, 65535, 129})
	if got := fmt.Sprint(opaque, empty, narrow); got != "[128 178 100] [5000 300] [128 255 1]" {
		t.Error(got)
	}
}
