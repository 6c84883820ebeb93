package mp3

// part is one of the files that a stream was joined from.
type part struct {
	info           *infoFrame // nil if it has none
	frames, bytes  int64
	sum            uint16
	gaps, gapBytes int64
}

func (p *part) isOver() bool { return p.info != nil && p.frames == p.info.frames && p.frames > 0 }

// isShort goes by the length too if the tag has one, and else allows for encoders that count
// the tag's own frame.
func (p *part) isShort() bool {
	if p.info == nil {
		return false
	}
	if stated := p.info.musicBytes(); stated > 0 {
		return p.frames < p.info.frames && p.bytes < stated
	}
	return p.frames < p.info.frames-1
}

// isCut reports that more frames are missing than its gaps can have held.
func (p *part) isCut() bool {
	const framesAtEdges = 2
	return p.isShort() && p.info.frames-p.frames > framesAtEdges*p.gaps+p.gapBytes*p.frames/max(p.bytes, 1)
}
