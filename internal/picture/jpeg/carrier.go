package jpeg

import (
	"io"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Carrier takes coefficients from a JPEG's reader to its writer, past the steps that its pixels
// go through. It is that reader, and until Start it changes nothing.
type Carrier struct {
	*reader
	edit    *Edit
	source  *layout // nil until Start
	painter *painter
	current *cargo
	queue   cargoQueue
}

// Edit is what steps do to pixels that stay in their places.
type Edit struct {
	// Offset is what they add to most samples, from -255 to 255. Blocks that fare otherwise
	// are found by their pixels and encoded again, so a wrong Offset costs only time and quality.
	Offset int
}

// NewCarrier returns nil for a reader of another format.
func NewCarrier(r picture.Reader) *Carrier {
	if jpeg, is := r.(*reader); is {
		return &Carrier{reader: jpeg}
	}
	return nil
}

// Start reports whether coefficients can be carried into this frame, which is the source's as
// it comes out of the steps. If so, its writer must come from Create.
//
// With a nil edit no pixel is decoded, and the rows that are read and written only set the pace.
// Inks then stay inks, and the frame's metadata no longer tells of a conversion.
func (c *Carrier) Start(frame *picture.Frame, edit *Edit) bool {
	source := c.layout(frame.Model)
	hasZeroStep := func(c channel) bool { return slices.Contains(c.quant[:], 0) }
	if c.y > 0 || frame.Width != c.width || frame.Height != c.height ||
		edit != nil && (len(source.channels) != frame.Model.Channels() || slices.ContainsFunc(source.channels, hasZeroStep)) {
		return false
	}
	c.source, c.edit, c.queue.hold = source, edit, c.env.NewHold()
	if edit != nil {
		c.painter = newPainter(source)
	}
	if source.space.hasInks() {
		frame.Meta.ICC, frame.Meta.Pieces = nil, c.meta.meta.Pieces // the writer puts the profile back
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

// ReadRows also queues the strips that the rows lie in.
func (c *Carrier) ReadRows(rows []byte) error {
	if c.source == nil {
		return c.reader.ReadRows(rows)
	}
	for dst := range slices.Chunk(rows, c.width*min(len(c.components), 3)) {
		y := c.y % (8 * c.maxV)
		if y == 0 {
			if err := c.load(); err != nil {
				return err
			}
		}
		c.y++
		if c.edit == nil {
			continue
		}
		before := c.current.pixels[y]
		c.painter.row(before, y)
		if len(dst) == len(before) {
			copy(dst, before)
		} else {
			copy(dst, c.painter.planes[0].row(y))
		}
	}
	return nil
}

// load decodes the next strip.
func (c *Carrier) load() (err error) {
	if c.stream != nil {
		if err := c.decodeRow(c.stream, c.decoded); err != nil {
			return err
		}
	}
	if c.current, err = c.queue.add(c.source, c.edit != nil); err != nil {
		return err
	}
	for i, rows := range c.current.blocks {
		for v := range rows {
			if i >= len(c.components) {
				clear(rows[v])
				continue
			}
			decoded := c.blockRow(&c.components[i], c.decoded*len(rows)+v).blocks
			if c.stream == nil {
				rows[v] = decoded
				continue
			}
			copy(rows[v], decoded)
			clear(decoded)
		}
	}
	c.decoded++
	if c.edit != nil {
		c.painter.paint(c.current.blocks, 0, c.mcusWide, 0)
	}
	return nil
}

// cargo is a strip on its way, with its rows of pixels as they were before the steps.
type cargo struct {
	blocks strip
	pixels [][]byte // nil without an edit
}

// cargoQueue is all that the reading and the writing goroutine share. The writer looks at a part
// of a cargo only when it is given the rows of that part, by when the reader has filled it.
type cargoQueue struct {
	mu             sync.Mutex
	waiting, spare []*cargo

	hold  *media.Hold
	bytes int64
}

// uncountedCargo spares the strips of any photo a visit to the memory budget.
const uncountedCargo = 8 << 20

func (q *cargoQueue) add(l *layout, withPixels bool) (*cargo, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.spare) == 0 {
		rowBytes := 0
		if withPixels {
			rowBytes = l.width * len(l.channels)
		}
		if q.bytes += int64(l.mcusWide*l.blocksInMCU()*heldBlockBytes + 8*l.maxV*rowBytes); q.bytes > uncountedCargo {
			if err := q.hold.Set(q.bytes); err != nil {
				return nil, err
			}
		}
		made := &cargo{blocks: l.newStrip()}
		if withPixels {
			made.pixels = slices.Collect(slices.Chunk(make([]byte, 8*l.maxV*rowBytes), rowBytes))
		}
		q.spare = append(q.spare, made)
	}
	last := len(q.spare) - 1
	added := q.spare[last]
	q.waiting, q.spare = append(q.waiting, added), q.spare[:last]
	return added, nil
}

func (q *cargoQueue) first() *cargo {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.waiting[0]
}

func (q *cargoQueue) removeFirst() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting, q.spare = q.waiting[1:], append(q.spare, q.waiting[0])
}

// Create stands for Format.Create. Of the options it takes only Progressive.
func (c *Carrier) Create(env *media.Env, out io.Writer, _ picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	// A file that is only converted must not grow. An edit is not worth the time of ten scans.
	isProgressive := options.Progressive || c.progressive && c.edit == nil
	return &carryWriter{env: env, out: out, carrier: c, isProgressive: isProgressive}, nil
}

// carryWriter encodes the strips of a Carrier.
type carryWriter struct {
	env           *media.Env
	out           io.Writer
	carrier       *Carrier
	isProgressive bool

	rowBytes, y int
	patcher     *patcher // nil without an edit
	encoder     *encoder
}

func (w *carryWriter) NextFrame(frame picture.Frame) (err error) {
	c, l := w.carrier, w.carrier.source
	if l.space.hasInks() {
		frame.Meta.ICC = c.meta.meta.ICC
	}
	if c.edit != nil {
		w.patcher = newPatcher(l, c.edit.Offset)
		l = w.patcher.output
	}
	w.rowBytes = frame.RowBytes()
	w.encoder, err = newEncoder(w.env, w.out, &frame.Meta, l, inverseOrder, l.script(w.isProgressive))
	return err
}

func (w *carryWriter) WriteRows(rows []byte) error {
	l, queue := w.carrier.source, &w.carrier.queue
	for row := range slices.Chunk(rows, w.rowBytes) {
		cargo := queue.first()
		if w.patcher != nil {
			w.patcher.add(cargo.pixels[w.y%(8*l.maxV)], row)
		}
		if w.y++; w.y%(8*l.maxV) != 0 && w.y < l.height {
			continue
		}
		if w.patcher != nil {
			w.patcher.patch(cargo.blocks)
		}
		if err := w.encoder.add(cargo.blocks); err != nil {
			return err
		}
		queue.removeFirst()
	}
	return nil
}

func (w *carryWriter) Close() error { return w.encoder.Close() }
