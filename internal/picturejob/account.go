package picturejob

import (
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/policy"
)

// metadataFor is a frame's metadata as the output is to have it. The frame is in the
// size and layout that it is written in. A step that turns pixels upright sets
// Orientation to 1, swaps Resolution if it must, and states Geometry.
func (j *job) metadataFor(frame *picture.Frame, change picture.Change) picture.Metadata {
	return j.openAccount().Settle(frame, change)
}

// openAccount comes after the output's format is settled.
func (j *job) openAccount() *policy.Account {
	if j.account == nil {
		j.account = &policy.Account{Env: j.work.Env, Output: j.output, KeepsFormat: j.keepsFormat, Strip: j.options.Strip}
	}
	return j.account
}

// closeAccount settles what was found after the pixels. It comes between the reader's
// io.EOF and the writer's Close.
func (j *job) closeAccount() {
	if j.account != nil {
		j.account.SettleLate()
	}
}

// reportDamage tells of damaged metadata in a file that was read to its end and not written.
func (j *job) reportDamage(first *picture.Frame) {
	policy.ReportDamage(j.work.Env, first.Meta)
}
