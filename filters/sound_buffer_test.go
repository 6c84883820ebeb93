package filters

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-audio/audio"
)

var mono = &audio.Format{NumChannels: 1, SampleRate: 1000}

func TestABufferSaturatesAtEveryDepth(t *testing.T) {
	for bits := 8; bits <= 32; bits++ {
		top, silence := int(int64(1)<<(bits-1)-1), 0
		if bits == 8 {
			silence = 128
		}
		half := top/2 + 1
		samples := []int{-top - 1, -half - 1, -half, -1, 0, half - 1, half, top}
		want := []int{-top - 1, -top - 1, -top - 1, -2, 0, top - 1, top, top}
		for i := range samples {
			samples[i] += silence
			want[i] += silence
		}
		clips, err := ApplyToBuffer(&audio.IntBuffer{Format: mono, Data: samples, SourceBitDepth: bits}, Effect{}, GainEffect(factorOf(2)), ClipEffect())
		if err != nil || !slices.Equal(samples, want) || clips != (Clips{Low: 2, High: 2}) {
			t.Errorf("at %d bits: %v, %+v, %v; want %v", bits, samples, clips, err, want)
		}
	}
}

func TestASampleThatClipsTwiceCountsOnce(t *testing.T) {
	samples := slices.Repeat([]int{20000, -20000, 10000, 100, 0}, 100)
	double := GainEffect(factorOf(2))
	clips, err := ApplyToBuffer(&audio.IntBuffer{Format: mono, Data: samples, SourceBitDepth: 16}, double, double)
	if want := slices.Repeat([]int{32767, -32768, 32767, 400, 0}, 100); err != nil || !slices.Equal(samples, want) || clips != (Clips{Low: 100, High: 200}) {
		t.Errorf("got %v, %+v, %v", samples[:5], clips, err)
	}
}

func TestFloatsClipOnlyWhereAsked(t *testing.T) {
	nan, inf, double := float32(math.NaN()), float32(math.Inf(-1)), GainEffect(factorOf(2))
	for _, c := range []struct {
		effects []Effect
		want    []float32
		clips   Clips
	}{
		{[]Effect{double}, []float32{1, -1.5, math.MaxFloat32, nan, inf}, Clips{High: 1}},
		{[]Effect{double, GainEffect(factorOf(0.5))}, []float32{0.5, -0.75, 3e38, nan, inf}, Clips{}},
		{[]Effect{double, ClipEffect()}, []float32{1, -1, 1, 0, -1}, Clips{Low: 2, High: 1}},
		{[]Effect{ClipEffect(), double, ClipEffect()}, []float32{1, -1, 1, 0, -1}, Clips{Low: 2, High: 1}},
	} {
		buffer := &audio.Float32Buffer{Format: mono, Data: []float32{0.5, -0.75, 3e38, nan, inf}}
		if clips, err := ApplyToBuffer(buffer, c.effects...); err != nil || slices.Compare(buffer.Data, c.want) != 0 || clips != c.clips {
			t.Errorf("got %v, %+v, %v; want %v, %+v", buffer.Data, clips, err, c.want, c.clips)
		}
	}
}

func TestFadesOfABuffer(t *testing.T) {
	for _, c := range []struct {
		effect Effect
		want   []float64
	}{
		{FadeInEffect(1500 * time.Microsecond), []float64{0, 0.5, 1, 1}},
		{FadeInEffect(8 * time.Millisecond), []float64{0, 0.125, 0.25, 0.375}},
		{FadeOutEffect(2 * time.Millisecond), []float64{1, 1, 0.5, 0}},
		{FadeOutEffect(math.MaxInt64), []float64{0.75, 0.5, 0.25, 0}},
		{FadeInEffect(-time.Second), []float64{1, 1, 1, 1}},
		{FadeOutEffect(-time.Second), []float64{1, 1, 1, 1}},
	} {
		buffer := &audio.FloatBuffer{Format: mono, Data: []float64{1, 1, 1, 1}}
		if _, err := ApplyToBuffer(buffer, c.effect); err != nil || !slices.Equal(buffer.Data, c.want) {
			t.Errorf("%+v gives %v, %v; want %v", c.effect, buffer.Data, err, c.want)
		}
	}
}

func TestALimitInPlaceEqualsTheLimiter(t *testing.T) {
	const rate, channels = 48000, 5
	for _, seconds := range []float64{0, 0.001, 0.1} {
		samples := tone(rate, 440, seconds, 3, channels)
		limiter := NewLimiter[float64](Limit{Rate: rate, Channels: channels, Gain: factorOf(1), Ceiling: factorOf(0.5)})
		want := limiter.Flush(limiter.Process(nil, samples))
		buffer := &audio.FloatBuffer{Format: &audio.Format{NumChannels: channels, SampleRate: rate}, Data: samples}
		if _, err := ApplyToBuffer(buffer, LimitEffect(factorOf(0.5))); err != nil || !slices.Equal(samples, want) {
			t.Errorf("%g seconds differ: %v", seconds, err)
		}
	}
}

func TestALimitTakesAnyRateAndChannels(t *testing.T) {
	limit := LimitEffect(factorOf(0.5))
	for _, rate := range []int{1 << 26, math.MaxInt} {
		samples := []float32{0.25, 1, 0.25}
		_, err := ApplyToFloat32(samples, rate, 1, limit)
		if err != nil || math.Abs(float64(samples[0])-0.125) > 1e-4 || samples[1] != 0.5 {
			t.Errorf("at %d Hz: got %v, %v", rate, samples, err)
		}
	}
	if clips, err := ApplyToFloat32(nil, 48000, math.MaxInt/4, limit); err != nil || clips.Total() != 0 {
		t.Errorf("no frames of very many channels: got %v, %v", clips, err)
	}
}

func TestABadBufferIsRefusedUnchanged(t *testing.T) {
	ints := func(format *audio.Format, bits, last int) *audio.IntBuffer {
		return &audio.IntBuffer{Format: format, Data: []int{100, 100, last}, SourceBitDepth: bits}
	}
	stereo := &audio.Format{NumChannels: 2, SampleRate: 1000}
	for _, c := range []struct {
		buffer audio.Buffer
		want   string
	}{
		{nil, "not <nil>"},
		{&audio.PCMBuffer{Format: mono}, "not *audio.PCMBuffer"},
		{(*audio.IntBuffer)(nil), "no Format"},
		{&audio.FloatBuffer{}, "no Format"},
		{&audio.Float32Buffer{}, "no Format"},
		{&audio.FloatBuffer{Format: stereo, Data: []float64{1}}, "not whole frames"},
		{&audio.Float32Buffer{Format: stereo, Data: []float32{1}}, "not whole frames"},
		{ints(stereo, 16, 0), "not whole frames"},
		{ints(&audio.Format{NumChannels: 1}, 16, 0), "sample rate is 0"},
		{ints(&audio.Format{SampleRate: 1}, 16, 0), "channels is 0"},
		{ints(mono, 16, 0).Clone(), "no SourceBitDepth"},
		{ints(mono, 2, 0), "from 8 to 32"},
		{ints(mono, 64, 0), "from 8 to 32"},
		{ints(mono, 8, -1), "sample 2 is -1, but a SourceBitDepth of 8 holds 0 to 255"},
		{ints(mono, 8, 256), "holds 0 to 255"},
		{ints(mono, 8, math.MinInt), "holds 0 to 255"},
		{ints(mono, 16, 32768), "holds -32768 to 32767"},
		{ints(mono, 24, math.MaxInt), "holds -8388608 to 8388607"},
	} {
		if _, err := ApplyToBuffer(c.buffer, GainEffect(factorOf(2))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
		if buffer, _ := c.buffer.(*audio.IntBuffer); buffer != nil && buffer.Data[0] != 100 {
			t.Errorf("%q, and yet it has changed", c.want)
		}
	}
}
