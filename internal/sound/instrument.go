package sound

import "github.com/satkit-go/satkit/internal/printable"

// Instrument is how a sampler plays the sound: WAV's smpl and inst, and AIFF's INST.
type Instrument struct {
	Note                      uint8 // MIDI's number for the recorded pitch
	Cents                     int8  // to add in playing, from −50 to 50
	LowNote, HighNote         uint8
	LowVelocity, HighVelocity uint8
	Gain                      int8 // in dB
	Loops                     []Loop
}

// Loop is the frames from Start up to End, which is the first that it leaves out.
type Loop struct {
	Start, End int64
	Alternates bool // it plays forwards, then backwards
}

// NewInstrument returns one that plays middle C, on every key and at every velocity.
func NewInstrument() *Instrument {
	return &Instrument{Note: 60, HighNote: 127, LowVelocity: 1, HighVelocity: 127}
}

// String names what a user would miss.
func (i *Instrument) String() string {
	if len(i.Loops) == 0 {
		return "a sampler's settings"
	}
	return "a sampler's settings with " + printable.Count(int64(len(i.Loops)), "loop")
}

func (i *Instrument) describe() (Kind, string) {
	if len(i.Loops) == 0 {
		return Text, i.String()
	}
	return Marks, i.String()
}
