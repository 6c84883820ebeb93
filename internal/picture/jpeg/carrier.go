package jpeg

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/pipeline"
)

// Carrier takes coefficients from a JPEG's reader to its writer, past the steps that its pixels
// go through. It is that reader, and until Start it changes nothing.
type Carrier struct {
	*reader
	blame   func(error) error
	edit    *Edit
	source  *layout  // nil until Start
	painter *painter // has the strip that the steps are reading
	before  []byte   // the row that they read last, in the output's layout
}

// Edit is what steps do to pixels that stay in their places.
type Edit struct {
	// Offset is what they add to most samples, from -255 to 255. Blocks that fare otherwise
	// are found by their pixels and encoded again, so a wrong Offset costs only time and quality.
	Offset int
}

// NewCarrier returns nil for a reader of another format. Blame marks those errors of Carry
// that are the source's.
func NewCarrier(r picture.Reader, blame func(error) error) *Carrier {
	if jpeg, is := r.(*reader); is {
		return &Carrier{reader: jpeg, blame: blame}
	}
	return nil
}

// HasInks reports whether the source is CMYK, in either of its forms.
func (c *Carrier) HasInks() bool { return len(c.components) == 4 }

// Start reports whether coefficients can be carried into this frame, which is the source's as
// it comes out of the steps. If so, Carry must follow.
//
// With a nil edit no pixel is decoded. Inks then stay inks, and the frame's metadata no longer
// tells of a conversion.
func (c *Carrier) Start(frame *picture.Frame, edit *Edit) bool {
	source := c.layout(frame.Model)
	hasZeroStep := func(c channel) bool { return slices.Contains(c.quant[:], 0) }
	if c.y > 0 || frame.Width != c.width || frame.Height != c.height ||
		edit != nil && (len(source.channels) != frame.Model.Channels() || slices.ContainsFunc(source.channels, hasZeroStep)) {
		return false
	}
	c.source, c.edit = source, edit
	if c.HasInks() {
		frame.Meta = c.meta.meta
		frame.Meta.Native, frame.Meta.ICC = c.coding(), nil // Carry puts the profile back, which the policy would drop
	}
	return true
}

// layout is the source's. Grey that is to be coloured gains chroma, which starts as zeros.
func (r *reader) layout(model picture.Model) *layout {
	var channels []channel
	for _, c := range r.components {
		channels = append(channels, channel{h: c.h, v: c.v, quant: *c.quant})
	}
	space := spaceRGB
	switch count := len(channels); {
	case count == 1 && model == picture.Gray:
		space = spaceGrey
	case count == 1:
		space, channels = spaceYCC, slices.Repeat(channels, 3)
	case count == 3 && r.isYCC:
		space = spaceYCC
	case count == 4 && r.isYCC:
		space = spaceYCCK
	case count == 4:
		space = spaceCMYK
	}
	return newLayout(r.width, r.height, space, channels)
}

// cargo is a strip on its way, and with an edit its samples.
type cargo struct {
	blocks  strip
	painter *painter
}

// Carry stands for a Writer and all its rows, and returns what is to be closed as a Writer is.
// Of the options it takes only Progressive.
// Edited is the steps, which must read from the Carrier just the row that they are asked for.
func (c *Carrier) Carry(out io.Writer, frame picture.Frame, options picture.WriteOptions, edited picture.Reader) (io.Closer, error) {
	l := c.source
	if err := c.reserve(); err != nil {
		return nil, err
	}
	if c.HasInks() {
		frame.Meta.ICC = c.meta.meta.ICC
	}
	var patcher *patcher
	if c.edit != nil {
		patcher, c.before = newPatcher(l, c.edit.Offset), make([]byte, frame.RowBytes())
		l = patcher.output
	}
	// A file that is only converted must not grow. An edit is not worth the time of ten scans.
	staysProgressive := c.progressive && c.edit == nil
	script := l.script(options.Progressive || staysProgressive)
	if staysProgressive && l.canFollow(c.script) {
		script = c.script
	}
	encoder, err := newEncoder(c.env, out, &frame.Meta, l, inverseOrder, script)
	if err != nil {
		return nil, err
	}
	if patcher == nil {
		return encoder, pipeline.Relay(c.env.Workers(), c.load, func(cargo *cargo) error { return encoder.add(cargo.blocks) })
	}
	return encoder, c.carryEdited(edited, patcher, encoder)
}

// carryEdited decodes, edits and encodes on a goroutine each, since editing takes as long as decoding.
func (c *Carrier) carryEdited(edited picture.Reader, patcher *patcher, encoder *encoder) error {
	encoding := pipeline.NewOrdered(c.env, func(blocks *strip) error { return encoder.add(*blocks) })
	finishStrip := func() error { return encoding.Drain(true, func(*strip) error { return nil }) }
	after := make([]byte, len(c.before))
	err := pipeline.Relay(c.env.Workers(), c.load, func(cargo *cargo) error {
		c.painter = cargo.painter
		for isWhole := false; !isWhole; isWhole = patcher.add(c.before, after) {
			if err := edited.ReadRows(after); err != nil {
				return err
			}
		}
		patcher.patch(cargo.blocks)
		if err := finishStrip(); err != nil {
			return err
		}
		blocks := encoding.Spare()
		*blocks, cargo.blocks = cargo.blocks, *blocks
		encoding.Start(blocks)
		return nil
	})
	return cmp.Or(err, finishStrip())
}

// reserve counts the strips that are in use at once, if they are larger than any photo's.
func (c *Carrier) reserve() error {
	const strips, uncounted = 12, 16 << 20 // four cargoes with their samples, the patcher's and the encoder's
	if bytes := int64(strips * c.source.mcusWide * c.source.blocksInMCU() * heldBlockBytes); bytes > uncounted {
		return c.env.Reserve(bytes)
	}
	return nil
}

// load decodes the next strip.
func (c *Carrier) load(into *cargo) error {
	if c.decoded == c.mcusHigh {
		return io.EOF
	}
	if c.stream != nil {
		if err := c.decodeRow(c.stream, c.decoded); err != nil {
			return c.blame(err)
		}
	}
	if into.blocks == nil {
		into.blocks = c.source.newStrip()
	}
	if into.painter == nil && c.edit != nil {
		into.painter = newPainter(c.source)
	}
	for i, rows := range into.blocks {
		for v, row := range rows {
			decoded := row
			if i < len(c.components) {
				decoded = c.blockRow(&c.components[i], c.decoded*len(rows)+v).blocks
				copy(row, decoded)
			} else {
				clear(row)
			}
			// Either leaves zeros, as decodeRow needs.
			if c.edit != nil {
				into.painter.paint(decoded, i, v, 0)
			} else if c.stream != nil {
				clear(decoded)
			}
		}
	}
	c.decoded++
	return nil
}

// ReadRows serves the steps.
func (c *Carrier) ReadRows(rows []byte) error {
	if c.source == nil {
		return c.reader.ReadRows(rows)
	}
	if len(rows) != c.width*len(c.components) {
		return errors.New("internal error: a step reads ahead of a JPEG's coefficients")
	}
	y := c.y % (8 * c.maxV)
	c.y++
	if c.painter.row(c.before, y); len(rows) == len(c.before) {
		copy(rows, c.before)
	} else {
		copy(rows, c.painter.planes[0].row(y))
	}
	return nil
}
