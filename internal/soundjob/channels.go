package soundjob

import (
	"fmt"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// chooseChannels sets the output's channels and mask, and refuses inputs that cannot join them.
func (p *pass) chooseChannels() error {
	h, asked := &p.header, p.options.Channels
	leader := p.leadingInput()
	h.Channels, h.Mask = leader.header.Channels, leader.header.Mask
	isLeaderRemixed := asked != 0 && asked != h.Channels
	if isLeaderRemixed {
		h.Channels, h.Mask = asked, 0
		if asked > 2 {
			h.Mask = sound.UsualMask(asked)
		}
	}
	for _, in := range p.inputs {
		from := in.header.Channels
		switch {
		case asked == 0 && from != 1 && from != h.Channels:
			return p.work.Blame(leader.index, fmt.Errorf("%d channels cannot be mixed with the %d of %s; add --channels 2", h.Channels, from, p.work.Names[in.index]))
		case from != h.Channels && min(from, h.Channels) > 2:
			return p.work.Blame(in.index, fmt.Errorf("%d channels cannot become %d; --channels 1 and 2 mix down", from, h.Channels))
		case from == h.Channels && from > 1 && !isLeaderRemixed:
			if err := p.checkSpeakers(in, leader); err != nil {
				return p.work.Blame(in.index, err)
			}
		}
	}
	return nil
}

// leadingInput is the first with the most channels, unless a later one names their speakers.
func (p *pass) leadingInput() *input {
	leader := p.inputs[0]
	for _, in := range p.inputs {
		a, b := in.header, leader.header
		if a.Channels > b.Channels || a.Channels == b.Channels && a.HasSpeakers() && !b.HasSpeakers() {
			leader = in
		}
	}
	return leader
}

// checkSpeakers sees that adding two inputs channel by channel joins like with like.
func (p *pass) checkSpeakers(in, leader *input) error {
	if sameSpeakers(in.header, leader.header) {
		return nil
	}
	name, leaderName, count := p.work.Names[in.index], p.work.Names[leader.index], in.header.Channels
	switch {
	case !in.header.HasSpeakers() && in.header.Layout != sound.Ambisonic:
		p.work.Env.Warn(fmt.Sprintf("%s names no speakers, so its channels are added in order to those of %s", name, leaderName))
	case count > 2 && p.options.Channels == 0:
		return fmt.Errorf("its %d channels are for other speakers than those of %s; add --channels 2 to mix each down, or --channels %[1]d to add them in order", count, leaderName)
	default:
		p.work.Env.Lose(media.LostSpeakerLayout, fmt.Sprintf("%s is for other speakers than %s, and its channels are added in order", name, leaderName))
	}
	return nil
}

func sameSpeakers(a, b sound.Header) bool {
	return (a.Layout == sound.Ambisonic) == (b.Layout == sound.Ambisonic) && slices.Equal(heardAt(a), heardAt(b))
}

// heardAt is Speakers, with a lone pair of surrounds at the sides: programs call the
// same two speakers of 5.1 either back or side.
func heardAt(header sound.Header) []uint32 {
	speakers := header.Speakers()
	if slices.Contains(speakers, sound.SideLeft) || slices.Contains(speakers, sound.SideRight) {
		return speakers
	}
	for c, speaker := range speakers {
		switch speaker {
		case sound.BackLeft:
			speakers[c] = sound.SideLeft
		case sound.BackRight:
			speakers[c] = sound.SideRight
		}
	}
	return speakers
}
