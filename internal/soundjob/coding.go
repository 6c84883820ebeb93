package soundjob

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/formats"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

// chooseFormat sets the output's format and, if that has several, its coding.
func (p *pass) chooseFormat() error {
	first, named := p.inputs[0], formats.Find(p.work.Format)
	p.format = cmp.Or(named, first.format)
	from := first.header.Coding
	p.coder = p.format.CoderFor(from, p.options.Lossless)
	isMP3Again := p.format == formats.MP3 && first.format == formats.MP3
	// Such a pass only decodes: see writeFrames.
	keepsFrames := isMP3Again && p.tracks == nil && (p.options.Lossless || p.work.InPlace)
	isForbidden := p.isLossy() && p.options.Lossless && !keepsFrames
	if p.options.Lossless && (from.Lossy || p.coder != p.format.CoderFor(from, false)) {
		p.work.Env.Heed("lossless")
	}
	switch name := strings.ToUpper(p.format.Name); {
	case p.work.InPlace && p.format.Create == nil:
		return fmt.Errorf("%s is not written, so the file cannot be changed in place; give -o", name)
	case p.work.InPlace && from.Lossy && p.coder == nil:
		return fmt.Errorf("its coding, %s, is not written in %s, so the file cannot be changed in place; give -o", strings.ToUpper(from.Name), name)
	case isForbidden && (p.work.InPlace || p.work.Format != ""):
		return errors.New("--lossless forbids writing it as " + name + ", which codes with loss; ask for wav or flac")
	case p.format.Create == nil, isForbidden, isMP3Again && p.work.Format == "" && !keepsFrames:
		p.format, p.coder = wav.Format, nil
	}
	return nil
}

func (p *pass) isLossy() bool { return p.coder != nil && p.coder.Lossy }

// fitCoder brings the output's rate to one that its coding has, so that the steps work on what
// is written. It refuses a shape that only the user can mend.
func (p *pass) fitCoder() error {
	c, h := p.coder, &p.header
	if c == nil {
		return nil
	}
	name := strings.ToUpper(c.Name)
	switch {
	case p.options.Rate == 0:
		h.Rate = c.RateFor(h.Rate)
	case c.MaxRate != 0 && h.Rate > c.MaxRate:
		return fmt.Errorf("%s has no rate above %d Hz", name, c.MaxRate)
	case c.Rates != nil && !slices.Contains(c.Rates, h.Rate):
		var rates []string
		for _, rate := range c.Rates {
			rates = append(rates, strconv.Itoa(rate))
		}
		return fmt.Errorf("%s has no rate of %d Hz, only %s", name, h.Rate, strings.Join(rates, ", "))
	}
	if h.Channels > c.MaxChannels {
		return fmt.Errorf("%s holds no more than %d channels, not %d; add --channels 2", name, c.MaxChannels, h.Channels)
	}
	// An encoder keeps only the bass of the channel that it takes for the subwoofer's.
	const upToBass = 2*sound.LowFrequency - 1
	if mask, _ := c.MaskFor(*h); mask == 0 && c.Masks != nil && !c.Discrete {
		return fmt.Errorf("%s has no layout of %d channels; add --channels 2, or ask for opus", name, h.Channels)
	} else if c.Lossy && mask&sound.LowFrequency != 0 && h.Mask&upToBass != upToBass {
		return fmt.Errorf("%s would take the fourth of these %d channels for a subwoofer's; add --channels 2, or ask for opus", name, h.Channels)
	}
	h.Coding = sound.Coding{Name: c.Name, Lossy: c.Lossy, BitRate: p.options.BitRate, Asked: p.options.BitRate != 0}
	if from := p.inputs[0].header; !h.Coding.Asked && p.tracks == nil && from.Coding.Name == c.Name && from.Rate == h.Rate && from.Channels == h.Channels {
		h.Coding.BitRate = from.Coding.BitRate
	}
	return nil
}

// accountForCoding tells of what the output's coding does that the user did not ask for.
func (p *pass) accountForCoding() {
	if p.coder == nil {
		return
	}
	env, name, rate := p.work.Env, strings.ToUpper(p.coder.Name), p.highestRate()
	if isUsual := p.header.Rate == p.coder.UsualRate && rate < p.header.Rate; p.options.Rate == 0 && rate != p.header.Rate && !isUsual {
		env.Warn(fmt.Sprintf("%s has no rate of %d Hz, so the sound is resampled to %d Hz", name, rate, p.header.Rate))
	}
	if p.coder.Lossy {
		env.Heed("bitrate")
	}
	if p.coder.Lossy && p.work.InPlace {
		env.Lose(media.LostSound, "coding it as "+name+" once more loses a little of the sound")
	}
}
