package gif

import (
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"errors"
	"image/color"
	"io"
	"slices"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	env     *media.Env
	src     *media.Source
	options picture.ReadOptions
	info    picture.Info
	global  []byte
	meta    picture.Metadata
	own     *native
	size    int64 // of the metadata
	// surveyed says that a first walk has counted the frames and gathered the metadata.
	surveyed bool
	reserved int64
	pixels   []byte // the frame's unread rows
}

// patch is an image's descriptor, with the control block before it.
type patch struct {
	picture.Frame
	control    [4]byte
	colours    []byte
	interlaced bool
	codeSize   int
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	if _, err := src.Spool(); err != nil {
		return nil, err
	}
	r := &reader{env: env, src: src, options: options, own: new(native)}
	screen, err := r.read(13)
	if err == nil {
		r.global, err = r.readPalette(screen[10])
	}
	if err != nil {
		return nil, err
	}
	r.info = picture.Info{Animated: true, Width: short(screen[6:]), Height: short(screen[8:]), Plays: 1}
	r.own.background = screen[11]
	r.meta.Native = r.own
	start := src.Offset()
	var first patch
	for {
		p, err := r.nextPatch()
		if errors.Is(err, io.EOF) && r.info.Frames > 0 {
			break
		}
		if errors.Is(err, io.EOF) {
			err = damaged("it has no picture")
		} else if err == nil {
			err = (&subBlocks{src: src}).skip()
		}
		if err != nil {
			return nil, err
		}
		r.info.Frames++
		if r.info.Frames == 1 {
			first = p
		}
	}
	// As in a browser, the first frame may enlarge the screen, and later ones are cut to it.
	r.info.Width = max(r.info.Width, first.X+first.Width)
	r.info.Height = max(r.info.Height, first.Y+first.Height)
	if err := options.CheckAnimation(r.info); err != nil {
		return nil, err
	}
	r.own.plays = r.info.Plays
	if r.info.Frames == 1 && first.Width == r.info.Width && first.Height == r.info.Height {
		r.info = picture.Info{Frames: 1}
	}
	r.surveyed = true
	return r, errors.Join(src.Rewind(), src.Skip(start))
}

func short(data []byte) int { return int(binary.LittleEndian.Uint16(data)) }

func (r *reader) read(n int) ([]byte, error) {
	data, err := media.ReadExactly(r.src, int64(n))
	return data, media.CutShort("GIF", err)
}

func (r *reader) readPalette(flags byte) ([]byte, error) {
	if flags&hasPalette == 0 {
		return r.global, nil
	}
	return r.read(6 << (flags & 7))
}

// nextPatch stops at an image's data, or returns io.EOF at the trailer.
func (r *reader) nextPatch() (p patch, err error) {
	for err == nil {
		var introducer byte
		if introducer, err = r.src.ReadByte(); err != nil {
			return p, media.CutShort("GIF", err)
		}
		switch introducer {
		case trailer:
			return p, io.EOF
		case introducesExtension:
			err = r.readExtension(&p)
		case introducesImage:
			return p, r.readDescriptor(&p)
		case 0: // some writers leave a spare terminator
		default:
			err = damaged("an unknown kind of block")
		}
	}
	return p, err
}

func (r *reader) readDescriptor(p *patch) error {
	d, err := r.read(9)
	if err != nil {
		return err
	}
	p.X = short(d)
	p.Y = short(d[2:])
	p.Width = short(d[4:])
	p.Height = short(d[6:])
	p.interlaced = d[8]&isInterlaced != 0
	if p.colours, err = r.readPalette(d[8]); err == nil {
		d, err = r.read(1)
	}
	if err != nil {
		return err
	}
	p.codeSize = int(d[0])
	if p.colours == nil || p.codeSize < 2 || p.codeSize > 8 || p.Width == 0 || p.Height == 0 {
		return damaged("a frame has no palette, no size, or a bad code size")
	}
	return r.options.CheckSize(p.Width, p.Height)
}

func (r *reader) readExtension(p *patch) error {
	label, err := r.read(1)
	if err != nil {
		return err
	}
	start, blocks := r.src.Offset(), &subBlocks{src: r.src}
	if label[0] == labelControl {
		_, _ = blocks.Read(p.control[:]) // skip reports a cut
	}
	if err := blocks.skip(); err != nil || label[0] == labelControl {
		return err
	}
	if label[0] == labelPlainText {
		r.env.Warn("a plain text extension is dropped")
		p.control = [4]byte{}
		return nil
	}
	if r.surveyed {
		return nil
	}
	size := r.src.Offset() - start
	r.size += size + 32
	if media.CheckMetadata(r.size) != nil {
		return media.CheckMetadata(r.size)
	}
	raw, err := media.ReadExactly(io.NewSectionReader(r.src.File(), start, size), size)
	data, _ := io.ReadAll(&subBlocks{src: media.FromBytes(raw)}) // it was walked just now
	switch is := func(name string) bool { return label[0] == labelApplication && bytes.HasPrefix(data, []byte(name)) }; {
	case label[0] == labelComment:
		r.meta.Text = append(r.meta.Text, picture.Text{Key: picture.CommentKey, Value: media.Text(data)})
	case (is(loopApplication) || is("ANIMEXTS1.0")) && len(data) >= 14 && data[11] == 1:
		// The count is of repeats, after the first play.
		r.info.Plays = short(data[12:])
		if r.info.Plays > 0 {
			r.info.Plays++
		}
	case is(iccApplication):
		r.meta.ICC = data[len(iccApplication):]
	case is(xmpApplication) && bytes.HasSuffix(raw[12:], xmpTrailer):
		r.meta.XMP = raw[12 : len(raw)-len(xmpTrailer)]
	default:
		r.own.extensions = append(append(r.own.extensions, introducesExtension, label[0]), raw...)
	}
	return err
}

func (r *reader) Info() picture.Info { return r.info }

func (r *reader) NextFrame() (picture.Frame, error) {
	p, err := r.nextPatch()
	if err == nil {
		err = r.decode(&p)
	}
	if err != nil {
		return picture.Frame{}, err
	}
	frame := p.Frame
	frame.Layout = picture.Layout{Model: picture.Indexed, Depth: 8}
	frame.Meta = r.meta
	frame.Patch, frame.Blend = r.info.Animated, r.info.Animated
	frame.Delay = time.Duration(short(p.control[1:])) * tick
	frame.Dispose = [8]picture.Dispose{2: picture.DisposeClear, 3: picture.DisposePrevious}[p.control[0]>>2&7]
	for rgb := range slices.Chunk(p.colours, 3) {
		frame.Palette = append(frame.Palette, color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255})
	}
	// An index past the palette is black in viewers, or the transparent one.
	for highest := int(slices.Max(r.pixels)); len(frame.Palette) <= highest; {
		frame.Palette = append(frame.Palette, color.NRGBA{A: 255})
	}
	if p.control[0]&1 != 0 && int(p.control[3]) < len(frame.Palette) {
		frame.Palette[p.control[3]].A = 0
	}
	if r.info.Animated {
		r.cutToScreen(&frame)
	}
	return frame, nil
}

func (r *reader) decode(p *patch) error {
	size := int64(p.Width) * int64(p.Height)
	if needed := 3 * size; needed > r.reserved { // the buffer grows by doubling
		if err := r.env.Reserve(needed - r.reserved); err != nil {
			return err
		}
		r.reserved = needed
	}
	blocks := &subBlocks{src: r.src}
	pixels, err := media.ReadExactly(lzw.NewReader(blocks, lzw.LSB, p.codeSize), size)
	if err != nil {
		return media.Undecodable("GIF", err)
	}
	r.pixels = pixels
	if p.interlaced {
		r.pixels = make([]byte, size)
		for _, pass := range [4][2]int{{0, 8}, {4, 8}, {2, 4}, {1, 2}} {
			for y := pass[0]; y < p.Height; y += pass[1] {
				pixels = pixels[copy(r.pixels[y*p.Width:][:p.Width], pixels):]
			}
		}
	}
	return blocks.skip()
}

func (r *reader) cutToScreen(frame *picture.Frame) {
	width := min(frame.Width, r.info.Width-frame.X)
	height := min(frame.Height, r.info.Height-frame.Y)
	if width < 1 || height < 1 { // only its delay is left
		frame.X = 0
		frame.Y = 0
		frame.Width = 1
		frame.Height = 1
		frame.Palette = []color.NRGBA{{}}
		frame.Dispose = picture.DisposeKeep
		r.pixels = []byte{0}
		return
	}
	for y := 1; y < height && width < frame.Width; y++ {
		copy(r.pixels[y*width:][:width], r.pixels[y*frame.Width:])
	}
	frame.Width, frame.Height = width, height
}

func (r *reader) ReadRows(rows []byte) error {
	r.pixels = r.pixels[copy(rows, r.pixels):]
	return nil
}
