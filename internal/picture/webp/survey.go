package webp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// survey is a first walk over a file, which measures its frames and gathers its metadata.
type survey struct {
	env     *media.Env
	file    *io.SectionReader
	options picture.ReadOptions
	tally   *picture.Tally

	statedEnd int64
	flags     byte // of VP8X
	info      picture.Info
	still     coded
	meta      picture.Metadata
	source    native
	mostBytes int64 // that decoding a frame takes
	hasOthers bool  // some frame has unknown chunks
}

var (
	pixelChunks    = []string{"ANMF", "ALPH", "VP8 ", "VP8L"}
	metadataChunks = []string{"VP8X", "ANIM", "ICCP", "EXIF", "XMP "}
)

// leastFrameBytes is the size of an ANMF chunk around the shortest bitstream.
const leastFrameBytes = 2*chunkHeaderBytes + frameHeaderBytes + 8

func newSurvey(env *media.Env, file *io.SectionReader, options picture.ReadOptions) (*survey, error) {
	riff, err := readChunkHeader(file, 0)
	if err != nil {
		return nil, media.CutShort("WebP", err)
	}
	s := &survey{env: env, file: file, options: options, tally: picture.NewTally(env), statedEnd: riff.at + riff.size, source: native{lossless: true}}
	if err := s.walk(); err != nil {
		return nil, err
	}
	s.meta.Native, s.meta.Orientation = &s.source, exif.Orientation(s.meta.EXIF)
	if s.hasOthers {
		s.add(picture.Piece{Kind: picture.Private, Name: "unknown chunks inside frames"})
	}
	if !s.info.Animated {
		s.info = picture.Info{Frames: 1}
		return s, s.noteFrame(&s.still)
	}
	if s.info.Frames == 0 {
		return nil, damaged("it has no frame")
	}
	return s, options.CheckAnimation(s.info)
}

func (s *survey) add(pieces ...picture.Piece) { s.meta.Pieces = append(s.meta.Pieces, pieces...) }

func (s *survey) walk() error {
	for at := int64(fileHeaderBytes); ; {
		c, err := readChunkHeader(s.file, at)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		// Past the stated end, only a known name shows that the size is wrong.
		isKnown := slices.Contains(pixelChunks, c.name) || slices.Contains(metadataChunks, c.name)
		switch {
		case at >= s.statedEnd && !isKnown:
			return s.endAt(at)
		case err != nil || c.at+c.size > s.file.Size() || !isName(c.name):
			return s.endEarly(at)
		}
		if err := s.readChunk(c); err != nil {
			return err
		}
		at = c.end()
	}
}

func isName(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' })
}

func (s *survey) warnOfSize() { s.env.Warn("the size in the file's header is wrong") }

func (s *survey) endAt(at int64) error {
	if at > s.statedEnd+1 { // the last chunk's padding may be left out
		s.warnOfSize()
	}
	trailing, err := picture.Trailing(s.file, at, formatName)
	s.add(trailing...)
	return err
}

// endEarly ends a walk that cannot go on. That is an error if pixels are, or may be, missing.
func (s *survey) endEarly(at int64) error {
	next := make([]byte, 4)
	n, _ := s.file.ReadAt(next, at) // what fails here fails again below
	name := string(next[:n])
	hidesFrame, err := picture.HasMark(picture.Rest(s.file, at), "ANMF")
	if err != nil {
		return err
	}
	lacksMetadata := s.flags&hasEXIF != 0 && s.meta.EXIF == nil || s.flags&hasXMP != 0 && s.meta.XMP == nil
	// An animation does not count its frames. So what it lacks of its stated size is
	// frames, unless metadata explains it, or a writer into a pipe left the size open.
	isShort := s.statedEnd-s.file.Size() >= leastFrameBytes && s.statedEnd < math.MaxUint32
	mayBeFrame := n < len(next) && name == "ANMF"[:n] && (n > 0 || !lacksMetadata)
	if s.info.Animated && (hidesFrame || isShort && mayBeFrame) || !s.info.Animated && s.still.check() != nil {
		return media.CutShort("WebP", io.EOF)
	}
	isPadding, err := picture.IsPadding(picture.Rest(s.file, at))
	switch {
	case !isPadding:
		s.add(picture.Piece{Kind: picture.Damaged, Name: "what follows the pixels"})
	case lacksMetadata && s.info.Animated:
		s.add(picture.Piece{Kind: picture.Damaged, Name: "the end of the file, with metadata and perhaps frames"})
	case lacksMetadata:
		s.add(picture.Piece{Kind: picture.Damaged, Name: "the end of the file, with metadata"})
	default:
		s.warnOfSize()
	}
	return err
}

func (s *survey) readChunk(c chunk) error {
	if c.name == "ANMF" && s.info.Animated {
		return s.readFrame(c)
	}
	if !s.info.Animated {
		if isTaken, err := s.still.take(s.file, c); isTaken || err != nil {
			return err
		}
	}
	if slices.Contains(pixelChunks, c.name) {
		s.add(picture.Piece{Kind: picture.OtherPicture, Name: "image data that is no part of the picture"})
		return s.tally.Add(0)
	}
	if err := s.tally.Add(c.size); err != nil {
		return err
	}
	data, err := c.head(s.file, c.size)
	if err != nil {
		return err
	}
	return s.parse(c.name, data)
}

func (s *survey) readFrame(c chunk) error {
	f, patch, others, err := readPatch(s.file, c)
	if err != nil {
		return err
	}
	if patch.X+patch.Width > s.info.Width || patch.Y+patch.Height > s.info.Height {
		return damaged("a frame lies outside the picture")
	}
	s.hasOthers = s.hasOthers || others > 0
	s.info.Frames++
	if err := picture.CheckFrames(s.info.Frames); err != nil {
		return err
	}
	return s.noteFrame(&f)
}

func (s *survey) noteFrame(f *coded) error {
	if err := f.check(); err != nil {
		return err
	}
	s.source.lossless = s.source.lossless && f.isLossless()
	s.mostBytes = max(s.mostBytes, decodeBytes(f))
	return s.options.CheckSize(f.width, f.height)
}

func (s *survey) parse(name string, data []byte) error {
	piece := picture.Piece{Name: "the " + strings.TrimSpace(name) + " chunk", Home: formatName, ID: name, Data: data}
	switch {
	case name == "VP8X" && len(data) < extendedBytes || name == "ANIM" && len(data) < animationBytes:
		return damaged("a short " + name + " chunk")
	case name == "VP8X" && s.info.Width > 0: // the first counts
	case name == "VP8X":
		s.flags = data[0]
		s.info = picture.Info{Animated: s.flags&hasAnimation != 0, Width: uint24(data[4:]) + 1, Height: uint24(data[7:]) + 1}
	case name == "ANIM":
		s.info.Plays = int(binary.LittleEndian.Uint16(data[4:]))
		piece.Kind, piece.Name, piece.Data = picture.Hint, "the background colour", data[:4]
		s.add(piece)
	case name == "ICCP":
		s.add(picture.SetOnce(&s.meta.ICC, data, "colour profile")...)
	case name == "EXIF":
		s.add(picture.SetOnce(&s.meta.EXIF, bytes.TrimPrefix(data, []byte("Exif\x00\x00")), "EXIF block")...)
	case name == "XMP ":
		s.add(picture.SetOnce(&s.meta.XMP, data, "XMP packet")...)
	case name == "C2PA":
		piece.Kind, piece.Name = picture.Seal, "the content credentials"
		s.add(piece)
	default:
		s.add(piece)
	}
	return nil
}
