package main

import (
	"math"
	"math/rand/v2"
)

// Two bars in A minor at 112 beats a minute, counted in quavers, and a last note.
const (
	rate    = 22050
	quaver  = 30.0 / 112
	seconds = 20 * quaver
)

// voice gives a note's sound at a time from its start.
type voice func(frequency, t float64) float64

// play starts a note on each quaver whose MIDI pitch is not 0.
func play(sound voice, peak float64, pitches ...int) []float64 {
	track, loudest := make([]float64, int(math.Floor(seconds*rate))), 0.0
	for step, pitch := range pitches {
		start := int(float64(step) * quaver * rate)
		for i := start; pitch != 0 && i < len(track); i++ {
			accent := 1 - 0.35*float64(step%2)
			track[i] += accent * sound(440*math.Exp2(float64(pitch-69)/12), float64(i-start)/rate) * min(1, float64(len(track)-1-i)/2000)
		}
	}
	for _, v := range track {
		loudest = max(loudest, math.Abs(v))
	}
	for i := range track {
		track[i] *= peak / loudest
	}
	return track
}

func sine(cycles float64) float64 { return math.Sin(2 * math.Pi * cycles) }

func melody() []float64 {
	electricPiano := func(f, t float64) float64 {
		return min(1, t*300) * math.Exp(-4.5*t) * sine(f*t+0.16*math.Exp(-6*t)*sine(f*t))
	}
	return play(electricPiano, 0.7, 69, 72, 76, 0, 74, 72, 69, 0, 65, 69, 72, 0, 71, 67, 74, 71, 69)
}

func bass() []float64 {
	plucked := func(f, t float64) float64 {
		return min(1, t*200) * math.Exp(-5*t) * (sine(f*t) + 0.5*math.Exp(-7*t)*sine(2*f*t) + 0.25*math.Exp(-10*t)*sine(3*f*t))
	}
	return play(plucked, 0.55, 45, 0, 0, 45, 45, 0, 40, 0, 41, 0, 0, 41, 43, 0, 43, 0, 45)
}

func drums() []float64 {
	const kick, snare, hat = 36, 57, 93
	random := rand.New(rand.NewPCG(1, 1))
	kit := func(f, t float64) float64 {
		switch hiss := random.Float64() - random.Float64(); {
		case f < 100:
			return math.Exp(-14*t) * sine(48*t+3*(1-math.Exp(-30*t)))
		case f < 1000:
			return math.Exp(-22*t) * (0.6*hiss + 0.35*sine(f*t))
		default:
			return 0.3 * math.Exp(-70*t) * hiss
		}
	}
	return play(kit, 0.6, kick, hat, snare, hat, kick, kick, snare, hat, kick, hat, snare, hat, kick, kick, snare, snare, kick)
}
