package png

import "github.com/satkit-go/satkit/internal/picture"

// frameCount is what the survey finds of an animation (section 4.9).
type frameCount struct {
	stated       int    // by acTL; 0 if that is damaged
	found        int    // fcTLs with data behind them
	sequence     int    // the number of the last fcTL
	dataName     string // of the last image data
	awaitsData   bool   // an fcTL has none yet
	imageIsFrame bool   // an fcTL came before the first IDAT
	hasFrameData bool   // an fdAT has come
	hasStrayData bool   // other image data followed a frame's, with no fcTL between
}

func (c *frameCount) noteData(name string) {
	isFirst := c.dataName == ""
	if c.awaitsData {
		c.found++
		c.imageIsFrame = c.imageIsFrame || isFirst
	} else if !isFirst && name != c.dataName {
		c.hasStrayData = true
	}
	c.hasFrameData = c.hasFrameData || name == "fdAT"
	c.dataName, c.awaitsData = name, false
}

func (s *survey) readControl(at, size int64) error {
	if size != controlBytes || s.frames.awaitsData {
		return damaged("a bad fcTL, or one with no frame")
	}
	data, isSound, err := s.read("fcTL", at, size)
	if err != nil {
		return err
	}
	if !isSound {
		return damaged("bad CRC in fcTL")
	}
	if word(data) < s.frames.sequence {
		s.env.Warn("the animation's frames are numbered out of order; they are taken as they are stored")
	}
	if s.pixelsStart == 0 {
		s.pixelsStart = at
	}
	s.frames.sequence, s.frames.awaitsData = word(data), true
	return picture.CheckFrames(s.frames.found + 1)
}

// countFrames follows the last chunk.
func (s *survey) countFrames() error {
	frames := &s.frames
	addOther := func(name string) { s.account.add(picture.Piece{Kind: picture.OtherPicture, Name: name}) }
	if s.info.Animated && (frames.found < frames.stated || frames.awaitsData) {
		return damaged("frames are missing")
	}
	if !s.info.Animated || frames.found == 0 {
		s.info = picture.Info{Frames: 1}
		if frames.hasFrameData {
			addOther("frames that no acTL chunk announces")
		}
		return nil
	}
	if frames.found > frames.stated {
		s.env.Warn("the animation has more frames than it states; all are used")
	}
	if !frames.imageIsFrame {
		addOther("the still picture for viewers without animation")
	}
	if frames.hasStrayData {
		addOther("image data that is no part of a frame")
	}
	s.info.Frames, s.info.Width, s.info.Height = frames.found, s.header.frame.Width, s.header.frame.Height
	return s.options.CheckAnimation(s.info)
}
