package jpeg

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const (
	defaultQuality = 90
	flushBytes     = 128 << 10
	// batchMCUs are transformed at a time, and stay in the first-level cache.
	batchMCUs = 16
)

// writer makes a baseline file with the typical Huffman tables, so that it can stream.
type writer struct {
	env     *media.Env
	out     envelope
	options picture.WriteOptions
	file    []byte

	frame    picture.Frame
	mcusWide int
	channels []channel
	chroma   [2][2][]byte // Cb and Cr, each for an even and an odd row, before subsampling
	y        int
	bits     bitWriter
}

// channel is one component's part of a row of MCUs.
type channel struct {
	h, v        int
	quant       quantTable
	reciprocals *[64]int32
	samples     []byte
	stride      int
	prediction  int16
	blocks      [2][2 * batchMCUs]block
	nonzero     [2][2 * batchMCUs]uint64
}

func (c *channel) row(y int) []byte { return c.samples[y%(8*c.v)*c.stride:][:c.stride] }

func create(env *media.Env, out io.Writer, _ picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	return &writer{env: env, out: envelope{out: out}, options: options}, nil
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if max(frame.Width, frame.Height) > 65535 {
		return errors.New("JPEG holds no picture over 65,535 pixels wide or high")
	}
	w.frame, w.channels = frame, make([]channel, frame.Model.Channels())
	quality, subsampling := cmp.Or(w.options.Quality, defaultQuality), 420
	source, isJPEG := frame.Meta.Native.(*native)
	if isJPEG {
		subsampling = source.subsampling
	} else if quality > defaultQuality {
		subsampling = 444
	}
	subsampling = cmp.Or(w.options.Subsampling, subsampling)
	for i := range w.channels {
		c := &w.channels[i]
		c.h, c.v = 1, 1
		if i == 0 && len(w.channels) > 1 && subsampling != 444 {
			c.h, c.v = 2, map[int]int{422: 1, 420: 2}[subsampling]
		}
		c.quant = exampleQuant[min(i, 1)].scaled(quality)
		for k := 0; isJPEG && w.options.Quality == 0 && k < 64; k++ {
			c.quant[k] = max(source.quant[i][k], 1)
		}
		w.mcusWide = ceilDiv(frame.Width, 8*w.channels[0].h)
		c.stride, c.reciprocals = w.mcusWide*8*c.h, reciprocalsOf(&c.quant)
		c.samples = make([]byte, 8*c.v*c.stride)
	}
	for i := range 4 {
		w.chroma[i/2][i%2] = make([]byte, w.channels[0].stride)
	}
	w.env.Heed("quality")
	if len(w.channels) > 1 {
		w.env.Heed("subsampling")
	}
	file, err := w.out.start(w.env, &frame.Meta)
	w.file = w.appendHeaders(file)
	return err
}

func (w *writer) appendHeaders(file []byte) []byte {
	kind, count := byte(markerSOF0), byte(len(w.channels))
	frame := binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16([]byte{8}, uint16(w.frame.Height)), uint16(w.frame.Width))
	frame, scan := append(frame, count), []byte{count}
	for i := range count {
		c, table := &w.channels[i], i
		if i == 2 && c.quant == w.channels[1].quant {
			table = 1
		} else {
			steps, wide := []byte{i}, slices.Max(c.quant[:]) > 255
			for _, step := range c.quant {
				if wide {
					kind, steps = markerSOF1, append(steps, byte(step>>8))
					steps[0] = i | 0x10
				}
				steps = append(steps, byte(step))
			}
			file = appendSegment(file, markerDQT, steps)
		}
		frame = append(frame, i+1, byte(c.h<<4|c.v), table)
		scan = append(scan, i+1, min(i, 1)*0x11)
	}
	file = appendSegment(file, kind, frame)
	for id := range min(count, 2) {
		for class, specs := range typicalHuffman {
			file = appendSegment(file, markerDHT, []byte{byte(class<<4) | id}, specs[id].counts[:], specs[id].symbols)
		}
	}
	return appendSegment(file, markerSOS, scan, []byte{0, 63, 0})
}

func (w *writer) WriteRows(rows []byte) error {
	for row := range slices.Chunk(rows, w.frame.RowBytes()) {
		// The last row fills its MCUs, as the last column does (section A.2.4).
		for again := true; again; {
			w.addRow(row)
			w.y++
			full := w.y%(8*w.channels[0].v) == 0
			again = w.y >= w.frame.Height && !full
			if full {
				w.encodeMCURow()
			}
		}
		if len(w.file) >= flushBytes {
			if _, err := w.out.Write(w.file); err != nil {
				return err
			}
			w.file = w.file[:0]
		}
	}
	return nil
}

func (w *writer) addRow(pixels []byte) {
	luma := &w.channels[0]
	rows := [3][]byte{luma.row(w.y), w.chroma[0][w.y%2], w.chroma[1][w.y%2]}
	if len(w.channels) == 1 {
		copy(rows[0], pixels)
	} else {
		if luma.h == 1 {
			rows[1], rows[2] = w.channels[1].row(w.y), w.channels[2].row(w.y)
		}
		fromRGB(rows[0], rows[1], rows[2], pixels)
	}
	for i, row := range rows[:len(w.channels)] {
		for x := w.frame.Width; x < len(row); x++ {
			row[x] = row[x-1]
		}
		if i > 0 && luma.h == 2 && w.y%luma.v == luma.v-1 {
			halve(w.channels[i].row(w.y/luma.v), w.chroma[i-1][(w.y+1-luma.v)%2], row)
		}
	}
}

func (w *writer) encodeMCURow() {
	books := typicalBooks()
	for first := 0; first < w.mcusWide; first += batchMCUs {
		count := min(batchMCUs, w.mcusWide-first)
		for i := range w.channels {
			c := &w.channels[i]
			for y := range c.v {
				forwardDCT(c.blocks[y][:count*c.h], c.nonzero[y][:], c.samples[8*(y*c.stride+first*c.h):], c.stride, c.reciprocals)
			}
		}
		for mcu := range count {
			if w.bits.end > windowBytes-6*reach {
				w.file = w.bits.drain(w.file)
			}
			for i := range w.channels {
				c, id := &w.channels[i], min(i, 1)
				for y := range c.v {
					for x := mcu * c.h; x < (mcu+1)*c.h; x++ {
						b := &c.blocks[y][x]
						w.bits.encode(b, c.nonzero[y][x], b[0]-c.prediction, &books[0][id], &books[1][id])
						c.prediction = b[0]
					}
				}
			}
		}
	}
}

func (w *writer) Close() error {
	w.bits.pad()
	return w.out.end(w.bits.drain(w.file))
}
