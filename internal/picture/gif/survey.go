package gif

import (
	"compress/lzw"
	"errors"
	"image/color"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// survey is a first walk over a file, which counts its frames and gathers its metadata.
type survey struct {
	env     *media.Env
	src     *media.Source
	options picture.ReadOptions
	tally   *picture.Tally

	info     picture.Info
	global   []byte
	meta     picture.Metadata
	source   native
	blocksAt int64

	fillsScreen bool // the first frame does
	overhangs   bool // some frame reaches past the screen
	awaitsImage bool // a control block has none yet
	waits       bool // some frame does, for the user
}

// controlMark begins nearly every frame of an animation.
const controlMark = "\x21\xF9\x04"

func newSurvey(env *media.Env, src *media.Source, options picture.ReadOptions) (*survey, error) {
	s := &survey{env: env, src: src, options: options, tally: picture.NewTally(env)}
	screen, err := readBytes(src, 13)
	if err != nil {
		return nil, err
	}
	flags, background, aspect := screen[10], screen[11], screen[12]
	if s.global, err = readPalette(src, flags, nil); err != nil {
		return nil, err
	}
	s.info = picture.Info{Animated: true, Width: short(screen[6:]), Height: short(screen[8:]), Plays: 1}
	if !options.SameFormat { // GIF holds no other resolution, so it takes this one from native
		s.meta.Resolution = resolutionOf(aspect)
	}
	s.blocksAt = src.Offset()
	if err := s.walk(); err != nil {
		return nil, err
	}
	if s.info.Frames == 0 {
		return nil, damaged("it has no picture")
	}
	if err := options.CheckAnimation(s.info); err != nil {
		return nil, err
	}
	if s.overhangs {
		s.add(picture.Piece{Kind: picture.Unexplained, Name: "what frames hold outside the picture"})
	}
	if s.waits { // the writer has it from each frame's native
		s.add(picture.Piece{Kind: picture.Private, Name: "a frame's wait for a key or a click", Home: formatName})
	}
	s.source = native{background: background, aspect: aspect, plays: s.info.Plays}
	if rgb := s.global[min(3*int(background), len(s.global)):]; len(rgb) > 0 {
		s.source.behind = color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255}
	}
	if s.info.Frames == 1 && s.fillsScreen {
		s.info = picture.Info{Frames: 1}
	}
	return s, nil
}

func (s *survey) add(pieces ...picture.Piece) { s.meta.Pieces = append(s.meta.Pieces, pieces...) }

func (s *survey) walk() error {
	for {
		at := s.src.Offset()
		introducer, err := s.src.ReadByte()
		switch {
		case err != nil:
		case introducer == trailer:
			trailing, err := picture.Trailing(s.src.File(), at+1, formatName)
			s.add(trailing...)
			return err
		case introducer == introducesExtension:
			err = s.readExtension()
		case introducer == introducesImage:
			err = s.passImage()
			at = s.src.Offset()
		case introducer != 0: // some writers leave a spare terminator
			return s.endEarly(at, damaged("an unknown kind of block"))
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return s.endEarly(at, media.CutShort("GIF", err))
		}
		if err != nil {
			return err
		}
	}
}

// endEarly ends a walk that cannot go on. That is an error if a frame is seen to be missing.
func (s *survey) endEarly(at int64, cause error) error {
	file := s.src.File()
	hidesFrame, err := picture.HasMark(picture.Rest(file, at), controlMark)
	if err != nil {
		return err
	}
	if s.info.Frames == 0 || s.awaitsImage || hidesFrame {
		return cause
	}
	isPadding, err := picture.IsPadding(picture.Rest(file, at+1)) // behind what should be the trailer
	if isPadding {
		s.env.Warn("the file's end mark is missing, so it may be cut short, and frames may be missing too")
	} else {
		s.add(picture.Piece{Kind: picture.Damaged, Name: "what follows the last frame"})
	}
	return err
}

// passImage returns io.ErrUnexpectedEOF for a file that ends behind a frame's last pixel.
func (s *survey) passImage() error {
	p, err := readPatch(s.src, s.global)
	if err != nil {
		return err
	}
	// As in a browser, the first frame may enlarge the screen, and later ones are cut to it.
	if s.info.Frames == 0 {
		s.info.Width = max(s.info.Width, p.x+p.width)
		s.info.Height = max(s.info.Height, p.y+p.height)
		s.fillsScreen = p.width == s.info.Width && p.height == s.info.Height
	}
	s.overhangs = s.overhangs || p.x+p.width > s.info.Width || p.y+p.height > s.info.Height
	s.info.Frames++
	s.awaitsImage = false
	if err := s.options.CheckSize(p.width, p.height); err != nil {
		return err
	}
	if err := picture.CheckFrames(s.info.Frames); err != nil {
		return err
	}
	dataAt := s.src.Offset()
	skipErr := (&subBlocks{src: s.src}).skip()
	if errors.Is(skipErr, io.ErrUnexpectedEOF) {
		data := picture.Rest(s.src.File(), dataAt)
		pixels := lzw.NewReader(&subBlocks{src: media.FromFile(data, data.Size())}, lzw.LSB, p.codeSize)
		if _, err := io.CopyN(io.Discard, pixels, int64(p.width)*int64(p.height)); err != nil {
			return media.Undecodable("GIF", err)
		}
	}
	return skipErr
}

func (s *survey) readExtension() error {
	label, err := s.src.ReadByte()
	if err != nil {
		return err
	}
	if label == labelControl {
		c, err := readControl(s.src)
		s.awaitsImage, s.waits = true, s.waits || c.waits()
		return err
	}
	start := s.src.Offset()
	if err := (&subBlocks{src: s.src}).skip(); err != nil {
		return err
	}
	size := s.src.Offset() - start
	if err := s.tally.Add(size); err != nil {
		return err
	}
	run := make([]byte, size)
	if _, err := s.src.File().ReadAt(run, start); err != nil {
		return err
	}
	s.addExtension(label, run)
	return nil
}
