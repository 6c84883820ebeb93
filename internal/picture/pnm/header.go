package pnm

import (
	"bytes"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// The digits of the magic numbers.
const (
	plainBitmap = '1' + iota
	plainGraymap
	plainPixmap
	rawBitmap
	rawGraymap
	rawPixmap
	arbitraryMap
)

type header struct {
	kind                          byte
	width, height, planes, maxval int
	tupleType                     string
	hasUnknownWords               bool
}

// tupleTypes is the standard ones of pam(5), each with the number of planes that it
// explains. The first four are the ones to write.
var tupleTypes = []struct {
	name   string
	planes int
}{{"GRAYSCALE", 1}, {"GRAYSCALE_ALPHA", 2}, {"RGB", 3}, {"RGB_ALPHA", 4}, {"BLACKANDWHITE", 1}, {"BLACKANDWHITE_ALPHA", 2}}

// models is by the number of channels.
var models = [...]picture.Model{1: picture.Gray, 2: picture.GrayAlpha, 3: picture.RGB, 4: picture.RGBA}

// channels is how many of the planes are colour and alpha, and whether the tuple type says so.
func (h *header) channels() (count int, isStated bool) {
	for _, standard := range tupleTypes {
		if standard.name == h.tupleType {
			return min(h.planes, standard.planes), true
		}
	}
	return h.planes, false
}

func (h *header) isPlain() bool { return h.kind <= plainPixmap }

func (h *header) sampleBytes() int {
	if h.maxval > 255 {
		return 2
	}
	return 1
}

// rawRowBytes is the size of a stored row that is not plain.
func (h *header) rawRowBytes() int64 {
	if h.kind == rawBitmap {
		return int64(h.width+7) / 8
	}
	return int64(h.width) * int64(h.planes) * int64(h.sampleBytes())
}

func (h *header) frame() picture.Frame {
	channels, _ := h.channels()
	frame := picture.Frame{Width: h.width, Height: h.height, Layout: picture.Layout{Model: models[channels], Depth: 8 * h.sampleBytes()}}
	if h.maxval == 1 && channels == 1 {
		frame.Bits = 1
	}
	return frame
}

// readHeader starts at a magic number.
func readHeader(t *tokens, options picture.ReadOptions) (header, error) {
	magic, err := t.readWord()
	if err != nil {
		return header{}, err
	}
	h := header{kind: magic[1], planes: 1}
	fields := []*int{&h.width, &h.height, &h.maxval}
	switch h.kind {
	case plainBitmap, rawBitmap:
		h.maxval, fields = 1, fields[:2]
	case plainPixmap, rawPixmap:
		h.planes = 3
	case arbitraryMap:
		fields, err = nil, h.readLines(t)
	}
	for i := 0; i < len(fields) && err == nil; i++ {
		*fields[i], err = t.readNumber()
	}
	if err != nil {
		return h, err
	}
	return h, h.check(options)
}

func (h *header) check(options picture.ReadOptions) error {
	if h.width < 1 || h.height < 1 || h.maxval < 1 || h.maxval > 65535 || h.planes < 1 {
		return damaged("an impossible size, depth or maximum")
	}
	if strings.HasPrefix(h.tupleType, "CMYK") {
		return media.Unsupported("Netpbm", "CMYK tuples")
	}
	if channels, _ := h.channels(); channels >= len(models) {
		return media.Unsupported("Netpbm", "more than four channels, with no standard tuple type")
	}
	if err := options.CheckSize(h.width, h.height); err != nil {
		return err
	}
	return picture.CheckRow(h.rawRowBytes())
}

// readLines reads PAM's header.
func (h *header) readLines(t *tokens) error {
	fields := map[string]*int{"WIDTH": &h.width, "HEIGHT": &h.height, "DEPTH": &h.planes, "MAXVAL": &h.maxval}
	var typeWords []string
	for isInType := false; ; {
		isInType = isInType && t.ender != '\n' && t.ender != '\r'
		word, err := t.readWord()
		switch field := fields[string(word)]; {
		case err != nil:
		case string(word) == "ENDHDR":
			h.tupleType = strings.Join(typeWords, " ")
			return passLineEnd(t)
		case field != nil:
			*field, err = t.readNumber()
		case string(word) == "TUPLTYPE":
			isInType, t.ender = true, ' '
		case isInType:
			typeWords = append(typeWords, string(word))
			err = t.tally.Add(int64(len(word)))
		default:
			h.hasUnknownWords = true
		}
		if err != nil {
			return err
		}
	}
}

// passLineEnd is for a last line that ends in blanks, or in a carriage return too.
func passLineEnd(t *tokens) error {
	for n := 1; t.ender != '\n' && n <= maxWordBytes; n++ {
		ahead, _ := t.src.Peek(n) // a cut is the raster's to report
		if bytes.HasSuffix(ahead, []byte("\n")) {
			return t.src.Skip(int64(n))
		}
		if len(ahead) < n || !slices.Contains([]byte(" \t\r"), ahead[n-1]) {
			break
		}
	}
	return nil
}
