package picturejob

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/printable"
)

// description is one line of info --json. Its keys are a promise.
type description struct {
	Input       string     `json:"input"`
	Format      string     `json:"format"`
	Width       int        `json:"width"`
	Height      int        `json:"height"`
	Depth       int        `json:"depth"`
	Channels    int        `json:"channels"`
	Frames      int        `json:"frames"`
	Palette     int        `json:"palette,omitempty"`
	Orientation int        `json:"orientation,omitempty"`
	Metadata    []string   `json:"metadata"`
	Samples     int64      `json:"samples"`
	Black       int64      `json:"black"`
	White       int64      `json:"white"`
	Histogram   [256]int64 `json:"histogram"`
	Status      string     `json:"status"`
	Warnings    []string   `json:"warnings,omitempty"`
}

// Info returns the job that describes each input.
func Info(options Options) batch.Job {
	return func(work *batch.Work) error {
		j := newJob(work, options)
		in, err := j.read(0, picture.ReadOptions{})
		if err != nil {
			return err
		}
		found, err := j.survey(in)
		if err != nil {
			return err
		}
		d := found.description()
		d.Input, d.Format, d.Warnings = printable.UTF8(work.Names[0]), in.format.Name, work.Warnings()
		if work.JSON {
			work.Description, err = batch.JSONLine(d)
		} else {
			work.Description = d.text(found.first.Meta.Resolution)
		}
		return err
	}
}

// findings are what a reading of a whole file shows.
type findings struct {
	first  picture.Frame // as it is stored; an animation's has the size of the canvas
	frames int
	counts histogram
}

func (j *job) survey(in *input) (f *findings, err error) {
	f = new(findings)
	info := in.Info()
	if info.Animated && j.options.Frame == 0 {
		err = f.counts.addAnimation(j.pass.compose(in))
	} else {
		err = f.counts.addFrames(j.pass, eachFrame(j.wholeFrames(in), func(frame *picture.Frame) {
			if f.frames == 0 {
				f.first = *frame
			}
			f.frames++
			j.reportDamage(frame)
		}))
	}
	if info.Animated {
		f.first = in.first
		f.first.Width, f.first.Height = info.Width, info.Height
	}
	f.frames = max(f.frames, info.Frames)
	j.reportDamage(&f.first) // with what came late
	return f, err
}

func (f *findings) description() description {
	first := &f.first
	d := description{
		Width: first.Width, Height: first.Height, Depth: first.Depth, Channels: direct(first).Model.Channels(),
		Frames: f.frames, Palette: len(first.Palette), Orientation: first.Meta.Orientation, Metadata: metadataKinds(first.Meta),
		Black: f.counts.at(0), White: f.counts.at(deepWhite), Status: "ok",
	}
	d.Histogram, d.Samples = f.counts.levels()
	if first.Model.IsGray() {
		d.Depth = cmp.Or(first.Bits, d.Depth)
	}
	return d
}

func metadataKinds(meta picture.Metadata) []string {
	kinds := []string{}
	for i, size := range []int{len(meta.ICC), len(meta.EXIF), len(meta.XMP), len(meta.IPTC), len(meta.Text)} {
		if size > 0 {
			kinds = append(kinds, [...]string{"icc", "exif", "xmp", "iptc", "text"}[i])
		}
	}
	return kinds
}

func (d *description) text(resolution picture.Resolution) string {
	model := [...]string{"grey", "grey with alpha", "RGB", "RGB with alpha"}[d.Channels-1]
	if d.Palette > 0 {
		model += ", palette of " + printable.Count(int64(d.Palette), "colour")
	}
	notes := slices.Clone(d.Metadata)
	if d.Orientation > 1 {
		notes = append(notes, fmt.Sprint("orientation ", d.Orientation))
	}
	if x, y := resolution.PerInch(); resolution.Unit != picture.NoUnit {
		notes = append(notes, fmt.Sprintf("%.0fx%.0f dpi", x, y))
	}
	return fmt.Sprintf("%s\n  format    %s, %dx%d, %d-bit %s, %s\n  metadata  %s\n  samples   %s black, %s white\n%s",
		printable.Line(d.Input), d.Format, d.Width, d.Height, d.Depth, model, printable.Count(int64(d.Frames), "frame"),
		cmp.Or(strings.Join(notes, ", "), "none"), printable.Percent(d.Black, d.Samples), printable.Percent(d.White, d.Samples), terminalHistogram(d.Histogram))
}

// terminalHistogram is scaled to its inner columns, so that a pile at either end
// cannot flatten the rest.
func terminalHistogram(bins [256]int64) string {
	const columns, rows = 64, 8
	var counts [columns]int64
	for level, count := range bins {
		counts[level*columns/256] += count
	}
	top := max(slices.Max(counts[1:columns-1]), slices.Max(counts[:])/8, 1)
	eighths := []rune(" ▁▂▃▄▅▆▇█")
	var text strings.Builder
	for row := rows - 1; row >= 0; row-- {
		line := "  │"
		for _, count := range counts {
			height := int(math.Ceil(float64(count) / float64(top) * 8 * rows)) // in eighths of a row
			line += string(eighths[min(max(height-8*row, 0), 8)])
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	fmt.Fprintf(&text, "  └%s\n   %-15d%-16d%-16d%-14d%d\n", strings.Repeat("─", columns), 0, 64, 128, 192, 255)
	return text.String()
}
