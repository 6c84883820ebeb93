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
	options picture.ReadOptions
	info    picture.Info
	tokens  tokens
	scratch *picture.Scratch
	late    *picture.Late

	header   header // the zero value before the first
	frame    picture.Frame
	rowsLeft int
}

func newReader(env *media.Env, src *media.Source, options picture.ReadOptions) *reader {
	return &reader{
		env: env, options: options, tokens: tokens{src: src, tally: picture.NewTally(env)},
		scratch: picture.NewScratch(env), late: new(picture.Late),
	}
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	r := newReader(env, src, options)
	if !options.CountFrames {
		return r, nil
	}
	file, err := src.Spool()
	if err == nil {
		r.info.Frames, err = newReader(env, media.FromFile(file, file.Size()), options).countFrames()
	}
	return r, err
}

func (r *reader) countFrames() (int, error) {
	for count := 0; ; count++ {
		if err := picture.CheckFrames(count); err != nil {
			return 0, err
		}
		if _, err := r.NextFrame(); errors.Is(err, io.EOF) {
			return count, nil
		} else if err != nil {
			return 0, err
		}
	}
}

func (r *reader) Info() picture.Info { return r.info }

func (r *reader) NextFrame() (_ picture.Frame, err error) {
	if r.header.kind != 0 {
		err = r.passToNext()
	} else if head, _ := r.tokens.src.Peek(3); !hasMagic(head, anyKind) {
		err = damaged("the file is cut short, or has no header")
	}
	if err != nil {
		return picture.Frame{}, err
	}
	if r.header, err = readHeader(&r.tokens, r.options); err != nil {
		return picture.Frame{}, err
	}
	r.checkLineEnd()
	r.frame, r.rowsLeft = r.header.frame(), r.header.height
	r.frame.Meta = metadataOf(&r.header, r.tokens.takeComments())
	r.frame.Meta.Late = r.late
	return r.frame, nil
}

// checkLineEnd warns of a header that was written as text on Windows. One byte ends the
// header of P4 to P6, so the second is the first of the raster, as in Netpbm's own programs.
func (r *reader) checkLineEnd() {
	if r.header.isPlain() || r.header.kind == arbitraryMap || r.tokens.ender != '\r' {
		return
	}
	if next, _ := r.tokens.src.Peek(1); string(next) == "\n" {
		r.env.Warn("the header ends in CR LF, whose LF counts as a sample, so the pixels may be shifted")
	}
}

// passToNext stops at the next magic number, or returns io.EOF.
func (r *reader) passToNext() error {
	if err := r.skipRows(); err != nil {
		return err
	}
	r.dropComments()
	_, err := r.tokens.skipBlank()
	if err == nil {
		_ = r.tokens.src.UnreadByte() // it follows a read
		head, _ := r.tokens.src.Peek(3)
		if hasMagic(head, anyKind) {
			return nil
		}
		if len(head) < 3 && head[0] == 'P' {
			return media.CutShort("Netpbm", io.EOF)
		}
		err = r.passTrailing()
	}
	r.dropComments()
	return err
}

func (r *reader) skipRows() error {
	if !r.header.isPlain() {
		size := int64(r.rowsLeft) * r.header.rawRowBytes()
		r.rowsLeft = 0
		return media.CutShort("Netpbm", r.tokens.src.Skip(size))
	}
	row, err := r.scratch.Sized(r.frame.RowBytes())
	for err == nil && r.rowsLeft > 0 {
		err = r.ReadRows(row)
	}
	return err
}

// passTrailing returns io.EOF. What it finds is not carried: it would end a stream
// that the output is joined to.
func (r *reader) passTrailing() error {
	isPadding, err := picture.IsPadding(r.tokens.src)
	if err != nil {
		return err
	}
	if !isPadding {
		r.addLate(picture.Unexplained, picture.TrailingName)
	}
	return io.EOF
}

// dropComments tells of those that come too late for the output's header.
func (r *reader) dropComments() {
	if r.tokens.takeComments() != nil {
		r.addLate(picture.Private, "comments among or after the pixels")
	}
}

func (r *reader) addLate(kind picture.Kind, name string) {
	if !slices.ContainsFunc(r.late.Pieces, func(piece picture.Piece) bool { return piece.Name == name }) {
		r.late.Pieces = append(r.late.Pieces, picture.Piece{Kind: kind, Name: name})
	}
}
