package pnm

import (
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	env     *media.Env
	src     *media.Source
	options picture.ReadOptions
	info    picture.Info
	header
	frame         picture.Frame
	y             int
	token, packed []byte
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	r := &reader{env: env, src: src, options: options}
	if !options.CountFrames {
		return r, nil
	}
	file, err := src.Spool()
	if err != nil {
		return nil, err
	}
	counter := &reader{env: new(media.Env), src: media.FromFile(file, file.Size()), options: options}
	for _, err = counter.NextFrame(); err == nil; _, err = counter.NextFrame() {
		r.info.Frames++
		if r.info.Frames == 1 && counter.isOnlyFrame(file.Size()) {
			return r, nil
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return r, err
}

// isOnlyFrame spares the usual file a second reading: another header could not fit.
func (r *reader) isOnlyFrame(fileSize int64) bool {
	const shortestFrame = len("P4 1 1 x")
	return r.kind > '4' && fileSize-int64(r.height)*int64(r.frame.RowBytes())-r.src.Offset() < int64(shortestFrame)
}

func (r *reader) Info() picture.Info { return r.info }

func (r *reader) NextFrame() (picture.Frame, error) {
	for row := []byte(nil); r.y < r.height; {
		row = media.Sized(row, r.frame.RowBytes())
		if err := r.ReadRows(row); err != nil {
			return picture.Frame{}, err
		}
	}
	if r.kind != 0 {
		if _, err := r.skipBlank(); err != nil {
			return picture.Frame{}, err
		}
		_ = r.src.UnreadByte() // it follows a read
	}
	switch head, _ := r.src.Peek(3); {
	case hasMagic(head, "1234567"):
	case r.kind == 0 || len(head) < 3 && head[0] == 'P':
		return picture.Frame{}, damaged("the file is cut short, or has no header")
	default:
		r.env.Warn("data after the last picture is dropped")
		return picture.Frame{}, io.EOF
	}
	if err := r.readHeader(); err != nil {
		return picture.Frame{}, err
	}
	r.y = 0
	r.frame = picture.Frame{Width: r.width, Height: r.height, Layout: picture.Layout{Model: picture.Model(r.channels), Depth: 8}}
	if r.maxval > 255 {
		r.frame.Depth = 16
	}
	if r.maxval == 1 && r.channels == 1 {
		r.frame.Bits = 1
	}
	if r.comments != nil {
		r.frame.Meta.Native = slices.Clone(r.comments)
		r.frame.Meta.Text = []picture.Text{{Key: picture.CommentKey, Value: r.comments.text()}}
	}
	return r.frame, nil
}

func (r *reader) ReadRows(rows []byte) (err error) {
	r.y += len(rows) / r.frame.RowBytes()
	switch {
	case r.kind == '4':
		return r.readBitmap(rows)
	case r.kind == '1':
		return r.readPlainBitmap(rows)
	case r.kind < '4' && r.maxval > 255:
		err = readPlain(r, media.View[uint16](rows))
	case r.kind < '4':
		err = readPlain(r, rows)
	default:
		_, err = io.ReadFull(r.src, rows)
		media.SwapBytes(rows, r.frame.Depth/8)
	}
	if err != nil {
		return media.CutShort("Netpbm", err)
	}
	if r.maxval > 255 {
		return stretch(media.View[uint16](rows), uint32(r.maxval))
	}
	return stretch(rows, uint32(r.maxval))
}

var errOverMaximum = damaged("a sample is over the stated maximum")

func stretch[T uint8 | uint16](samples []T, maxval uint32) error {
	white := uint32(^T(0))
	for i := 0; maxval != white && i < len(samples); i++ {
		if uint32(samples[i]) > maxval {
			return errOverMaximum
		}
		samples[i] = T((uint32(samples[i])*white + maxval/2) / maxval)
	}
	return nil
}

func readPlain[T uint8 | uint16](r *reader, samples []T) error {
	for i := range samples {
		n, err := r.number()
		if err != nil {
			return err
		}
		if n > r.maxval {
			return errOverMaximum
		}
		samples[i] = T(n)
	}
	return nil
}

// In both kinds of PBM, 1 is black.
func (r *reader) readBitmap(rows []byte) error {
	r.packed = media.Sized(r.packed, (r.width+7)/8)
	for row := range slices.Chunk(rows, r.width) {
		if _, err := io.ReadFull(r.src, r.packed); err != nil {
			return media.CutShort("Netpbm", err)
		}
		invert(r.packed)
		picture.Unpack(row, r.packed, 1, 255)
	}
	return nil
}

func (r *reader) readPlainBitmap(rows []byte) error {
	for i := range rows {
		digit, err := r.skipBlank()
		if err != nil {
			return media.CutShort("Netpbm", err)
		}
		if digit != '0' && digit != '1' {
			return errOverMaximum
		}
		rows[i] = digit - '1'
	}
	return nil
}

func invert(data []byte) {
	for i := range data {
		data[i] ^= 0xFF
	}
}
