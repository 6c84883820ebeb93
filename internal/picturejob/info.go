package picturejob

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/pnm"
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
}

// frameCounter notes the frames that pass, and the first one's size.
type frameCounter struct {
	picture.Reader
	count, width, height int
}

func (c *frameCounter) NextFrame() (picture.Frame, error) {
	frame, err := c.Reader.NextFrame()
	if err == nil {
		c.count++
		c.width = cmp.Or(c.width, frame.Width)
		c.height = cmp.Or(c.height, frame.Height)
	}
	return frame, err
}

// Info returns the job that describes each input.
func Info(options Options) batch.Job {
	return func(work *batch.Work) error {
		// Readers warn of what a copy would lose, and this makes none.
		quiet := *work
		quiet.Env = &media.Env{Threads: work.Env.Threads, Budget: work.Env.Budget}
		defer quiet.Env.Close()
		j := &job{work: &quiet, options: options, output: pnm.PAM}
		in, err := j.open(0, false)
		if err != nil {
			return err
		}
		frames := &frameCounter{Reader: j.wholeFrames(in)}
		counts, err := j.histogram(frames, false)
		if err != nil {
			return err
		}
		first := &in.first
		j.reportDamage(first)
		d := description{
			Input: printable.UTF8(work.Names[0]), Format: in.format.Name, Width: frames.width, Height: frames.height,
			Depth: first.Depth, Channels: direct(first).Model.Channels(), Frames: max(frames.count, in.Info().Frames), Palette: len(first.Palette),
			Orientation: first.Meta.Orientation, Metadata: metadataKinds(first.Meta), Black: counts.at(0), White: counts.at(0xFFFF), Status: "ok",
		}
		d.Histogram, d.Samples = counts.levels()
		if first.Model.IsGray() {
			d.Depth = cmp.Or(first.Bits, d.Depth)
		}
		if work.JSON {
			work.Description, err = batch.JSONLine(d)
		} else {
			work.Description = d.text(first.Meta.Resolution)
		}
		return err
	}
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
			line += string(eighths[min(max(int(math.Ceil(float64(count)/float64(top)*8*rows))-8*row, 0), 8)])
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	fmt.Fprintf(&text, "  └%s\n   %-15d%-16d%-16d%-14d%d\n", strings.Repeat("─", columns), 0, 64, 128, 192, 255)
	return text.String()
}
