package soundjob

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

// description is one line of info --json. Its keys are a promise.
type description struct {
	Input       string              `json:"input"`
	Format      string              `json:"format"`
	Rate        int                 `json:"rate"`
	Channels    int                 `json:"channels"`
	Encoding    string              `json:"encoding"`
	Frames      int64               `json:"frames"`
	Seconds     float64             `json:"seconds"`
	Peak        *float64            `json:"peak_db"`
	TruePeak    *float64            `json:"true_peak_db"`
	RMS         *float64            `json:"rms_db"`
	LUFS        *float64            `json:"lufs"`
	DC          float64             `json:"dc_offset"`
	AtFullScale int64               `json:"full_scale_samples"`
	NonFinite   int64               `json:"non_finite"`
	Tags        map[string][]string `json:"tags"`
	Cues        []cue               `json:"cues,omitempty"`
	Status      string              `json:"status"`
	Warnings    []string            `json:"warnings,omitempty"`
}

type cue struct {
	Frame  int64  `json:"frame"`
	Frames int64  `json:"frames,omitempty"`
	Label  string `json:"label,omitempty"`
}

// doubts is the warnings, and the damage. A reader's other losses are of bytes that may be
// sound, which become warnings here since they put the length in doubt.
func doubts(work *batch.Work) []string {
	for _, loss := range work.Env.Notes().Losses {
		if loss.Kind != media.LostDamaged {
			work.Env.Warn(loss.Message)
		}
	}
	return work.Warnings()
}

// level is nil for silence.
func level(dB float64) *float64 {
	if math.IsInf(dB, 0) || math.IsNaN(dB) {
		return nil
	}
	return new(math.Round(dB*1000)/1000 + 0)
}

// Info returns the job that describes each input.
func Info(options Options) batch.Job {
	return func(work *batch.Work) error {
		work.Format = wav.Format.Name // which holds any sound as it is
		p, err := newJob(work, options).open(false, nil)
		if err != nil {
			return err
		}
		found, err := byWidth(p, survey[int16], survey[int32], survey[float64])(p, nil, true)
		if err = cmp.Or(err, p.checkEnds()); err != nil {
			return err
		}
		found.warnOfWild(work.Env)
		in := p.inputs[0]
		meta := in.metadata()
		sound.ReportDamage(work.Env, meta)
		d := description{
			Input: printable.UTF8(work.Names[0]), Format: in.format.Name, Rate: p.header.Rate, Channels: p.header.Channels, Encoding: in.header.Depth().String(),
			Frames: found.frames, Seconds: float64(found.frames) / float64(p.header.Rate), DC: found.DC, AtFullScale: found.AtFullScale, NonFinite: work.NonFinite,
			Peak: level(decibels(found.Peak)), TruePeak: level(decibels(found.TruePeak)), RMS: level(decibels(found.RMS)), LUFS: level(found.Loudness.LUFS()),
			Tags: map[string][]string{}, Status: "ok", Warnings: doubts(work),
		}
		for _, tag := range slices.Concat(meta.Tags, meta.CueTags) {
			d.Tags[tag.Key] = append(d.Tags[tag.Key], tag.Value)
		}
		for _, c := range meta.Cues {
			d.Cues = append(d.Cues, cue{Frame: c.Start, Frames: c.Length, Label: c.Label})
		}
		if work.JSON {
			work.Description, err = batch.JSONLine(d)
		} else {
			work.Description = d.text(meta)
		}
		return err
	}
}

func clock(seconds float64) string {
	ms := int64(math.Round(seconds * 1000))
	return fmt.Sprintf("%d:%02d.%03d", ms/60000, ms/1000%60, ms%1000)
}

func (d *description) text(meta sound.Metadata) string {
	var text strings.Builder
	line := func(name, value string) {
		fmt.Fprintf(&text, "  %-12s %s\n", printable.Line(name), printable.Line(value))
	}
	measured := func(dB *float64, unit string) string {
		if dB == nil {
			return "none"
		}
		return fmt.Sprintf("%.2f %s", *dB, unit)
	}
	text.WriteString(printable.Line(d.Input) + "\n")
	line("format", fmt.Sprintf("%s, %s, %d Hz, %s", d.Format, d.Encoding, d.Rate, printable.Count(int64(d.Channels), "channel")))
	line("length", clock(d.Seconds)+", "+printable.Count(d.Frames, "frame"))
	line("peak", measured(d.Peak, "dBFS")+", "+printable.Count(d.AtFullScale, "sample")+" at full scale")
	line("true peak", measured(d.TruePeak, "dBTP"))
	line("RMS", measured(d.RMS, "dBFS"))
	line("loudness", measured(d.LUFS, "LUFS"))
	line("DC offset", fmt.Sprintf("%+.4f%%", 100*d.DC))
	for _, tag := range meta.Tags {
		line(strings.ToLower(tag.Key), tag.Value)
	}
	for _, cover := range meta.Covers {
		line("cover", cover.MIME+", "+printable.Count(int64(len(cover.Data)), "byte"))
	}
	for _, c := range d.Cues {
		line("cue", strings.TrimSpace(clock(float64(c.Frame)/float64(d.Rate))+" "+c.Label))
	}
	if others := otherContent(meta); others != nil {
		line("also", strings.Join(others, ", "))
	}
	return text.String()
}

// otherContent names, once each, what the file holds beyond tags, covers and cues.
func otherContent(meta sound.Metadata) (names []string) {
	if meta.Instrument != nil {
		names = append(names, meta.Instrument.String())
	}
	named := map[string]bool{}
	for _, piece := range meta.Pieces {
		if piece.Kind.IsContent() && piece.Kind != sound.Damaged && !named[piece.Name] {
			names, named[piece.Name] = append(names, piece.Name), true
		}
	}
	return names
}
