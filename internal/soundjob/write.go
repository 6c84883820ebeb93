package soundjob

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
)

// write ends every job that has an output.
func (j *job) write(steps []Step) error {
	steps, err := j.settle(steps)
	if err != nil {
		return err
	}
	if done, err := j.writeFrames(steps); done || err != nil {
		return err
	}
	p, err := j.open(false, steps)
	if err != nil {
		return err
	}
	p.loseUnasked()
	p.accountForCoding()
	account := p.newAccount()
	out, err := j.openOutput()
	if err != nil {
		return err
	}
	writer, err := account.create(out, p.header)
	if err != nil {
		return err
	}
	err = byWidth(p, pump[int16], pump[int32], pump[float64])(p, steps, writer)
	j.work.ClippedLow, j.work.ClippedHigh = p.clips.total.Low, p.clips.total.High
	if err = cmp.Or(err, p.checkEnds()); err != nil {
		return err
	}
	p.noteNonFinite()
	if p.silences != nil {
		p.loseWild(p.silences.count, "silenced, and left out of the gain")
	}
	for _, remark := range p.remarks {
		remark()
	}
	return account.finish(writer)
}

// leastRate is the lowest that anyone means: under it, 48 is a slip for 48k.
const leastRate = 1000

// loseUnasked reports what the output's shape drops although the user did not ask.
func (p *pass) loseUnasked() {
	env, out := p.work.Env, p.header
	for _, in := range p.inputs {
		if p.options.Encoding == 0 && !p.isLossy() && out.Encoding < in.header.Depth() {
			env.Lose(media.LostDepth, fmt.Sprintf("%s is written at no more than %s, so the %s samples are narrowed", strings.ToUpper(p.format.Name), out.Encoding, in.header.Encoding))
		}
		if out.Rate < min(in.header.Rate, leastRate) {
			env.Lose(media.LostSound, fmt.Sprintf("a rate of %d Hz keeps nothing above %g Hz; for thousands, write %[1]dk", out.Rate, float64(out.Rate)/2))
		}
	}
}

func (p *pass) newAccount() *account {
	return &account{
		env: p.work.Env, inputs: p.inputs, to: p.format, change: p.change,
		strip: p.options.Strip, inPlace: p.work.InPlace, encoding: p.options.Encoding,
	}
}

func (p *pass) checkEnds() error {
	var names []string
	if p.tracks != nil {
		names = p.work.Names
	}
	return checkEnds(p.work.Env, p.inputs, names, p.work.InPlace)
}
