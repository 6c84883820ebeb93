package png

import (
	"bytes"
	"errors"
	"hash/crc32"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// survey is a first walk over a file, which reads every chunk but the image data.
// Metadata may follow the pixels, and the job needs it before them.
type survey struct {
	env     *media.Env
	file    *io.SectionReader
	options picture.ReadOptions
	tally   *picture.Tally

	header  header
	account *account
	info    picture.Info

	// The chunks of the pixels lie from the first fcTL or IDAT to the last image data.
	pixelsStart, pixelsEnd int64
	hasImage               bool // an IDAT has come
	frames                 frameCount

	// window is the file at windowAt. It spares tiny chunks a system call each.
	window   []byte
	windowAt int64
}

const windowBytes = 512

func newSurvey(env *media.Env, file *io.SectionReader, options picture.ReadOptions) (*survey, error) {
	s := &survey{env: env, file: file, options: options, tally: picture.NewTally(env), window: make([]byte, 0, windowBytes)}
	s.account = &account{tally: s.tally}
	head, err := s.peek(0, len(signature))
	if err != nil {
		return nil, media.CutShort("PNG", err)
	}
	if string(head) != signature {
		return nil, damaged("its signature is altered, as by a transfer in text mode")
	}
	if err := s.walk(); err != nil {
		return nil, err
	}
	s.account.finish(&s.header)
	return s, s.countFrames()
}

// peek returns up to windowBytes, or what there is of them and io.EOF.
func (s *survey) peek(at int64, n int) ([]byte, error) {
	if at+int64(n) > s.windowAt+int64(len(s.window)) {
		got, err := s.file.ReadAt(s.window[:windowBytes], at)
		s.window, s.windowAt = s.window[:got], at
		if got < n {
			return s.window, err
		}
	}
	return s.window[at-s.windowAt:][:n], nil
}

func (s *survey) walk() error {
	for at := int64(len(signature)); ; {
		head, err := s.peek(at, headerBytes)
		if errors.Is(err, io.EOF) {
			return s.endEarly(at, media.CutShort("PNG", err))
		}
		if err != nil {
			return err
		}
		name, size, ok := parseChunkHeader(head)
		end := at + headerBytes + size + crcBytes
		switch isFirst := at == int64(len(signature)); {
		case !ok:
			return s.endEarly(at, damaged("a chunk has an impossible name or size"))
		case name == "CgBI" && !s.hasImage:
			return media.Unsupported("PNG", "Apple's variant for iOS apps")
		case !s.hasImage && (isFirst != (name == "IHDR") || name == "IEND" || name == "fdAT"):
			return damaged("IHDR or IDAT is missing or out of place")
		case name == "IEND":
			return s.readEnd(at)
		case isImageData(name):
			s.noteImageData(name, at, end)
		case end > s.file.Size() && name == "fcTL" && s.info.Animated:
			return media.CutShort("PNG", io.EOF)
		case end > s.file.Size():
			return s.endEarly(at, media.CutShort("PNG", io.EOF))
		default:
			if err := s.readChunk(name, at, size); err != nil {
				return err
			}
		}
		at = end
	}
}

func (s *survey) noteImageData(name string, at, end int64) {
	if s.pixelsStart == 0 {
		s.pixelsStart = at
	}
	s.frames.noteData(name)
	s.hasImage, s.pixelsEnd = true, end
}

var endChunk = appendChunk(nil, "IEND")

func (s *survey) readEnd(at int64) error {
	mark, err := s.peek(at, len(endChunk))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if !bytes.Equal(mark, endChunk) {
		s.env.Warn("the file's end mark is damaged")
	}
	trailing, err := picture.Trailing(s.file, at+int64(len(endChunk)), formatName)
	s.account.add(trailing...)
	return err
}

// endEarly ends a walk that cannot go on. Behind image data that is no error, since
// decoding will tell whether every pixel is there.
func (s *survey) endEarly(at int64, cause error) error {
	if !s.hasImage {
		return cause
	}
	isPadding, err := picture.IsPadding(picture.Rest(s.file, at))
	if isPadding || s.file.Size()-at < headerBytes {
		s.env.Warn("the file's end mark is missing")
	} else {
		s.account.add(picture.Piece{Kind: picture.Damaged, Name: "what follows the pixels"})
	}
	return err
}

// read returns a chunk's data, and whether its CRC is right.
func (s *survey) read(name string, at, size int64) (data []byte, isSound bool, err error) {
	data = make([]byte, size+crcBytes)
	if len(data) <= windowBytes {
		var seen []byte
		seen, err = s.peek(at+headerBytes, len(data))
		copy(data, seen)
	} else {
		_, err = io.ReadFull(picture.Rest(s.file, at+headerBytes), data)
	}
	crc := crc32.Update(crc32.ChecksumIEEE([]byte(name)), crc32.IEEETable, data[:size])
	return data[:size:size], crc == uint32(word(data[size:])), media.CutShort("PNG", err)
}

func (s *survey) readChunk(name string, at, size int64) error {
	if name == "fcTL" && (s.info.Animated || !s.hasImage) {
		return s.readControl(at, size)
	}
	if name == "fcTL" { // in a still picture, whose unannounced frames are told of as a whole
		return nil
	}
	if err := s.tally.Add(size); err != nil {
		return err
	}
	data, isSound, err := s.read(name, at, size)
	isPalette := name == "PLTE" && !s.hasImage && s.header.stored.model == picture.Indexed
	switch c := (chunk{name, data}); {
	case err != nil:
		return err
	case s.hasImage && isCritical(name) && name != "PLTE": // too late to say what the pixels mean
		s.account.addDamaged(name)
	case !isSound && (name == "IHDR" || isPalette):
		return damaged("bad CRC in " + name)
	case !isSound || name == "acTL" && (len(data) != 8 || word(data) == 0):
		s.info.Animated = s.info.Animated || name == "acTL" && !s.hasImage
		s.account.addDamaged(name)
	case name == "IHDR":
		return s.header.parse(data, s.options)
	case isPalette:
		return s.header.parsePalette(data)
	case isCritical(name) && name != "PLTE":
		return media.Unsupported("PNG", "the critical chunk "+name)
	case s.hasImage:
		return s.account.addChunk(c, true)
	case name == "tRNS":
		if !s.header.parseTransparency(data) {
			s.account.addDamaged(name)
		}
	case name == "acTL":
		s.frames.stated, s.info.Animated, s.info.Plays = word(data), true, word(data[4:])
		return picture.CheckFrames(s.frames.stated)
	default:
		return s.account.addChunk(c, false)
	}
	return nil
}
