package soundjob

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/satkit-go/satkit/internal/batch"
)

// Normalize returns the job that brings each input to the target.
func Normalize(options Options, target Target) batch.Job {
	return func(work *batch.Work) error { return newJob(work, options).normalize(target) }
}

func (j *job) normalize(target Target) error {
	target.heed(j.work.Env)
	found, err := target.solve(j.measureSound)
	if err != nil {
		return err
	}
	return j.writeSolved(found)
}

// measureSound is the job's measurer.
func (j *job) measureSound(steps []Step, thorough bool) (found measures, err error) {
	stepped := false
	if j.mustKeepFrames() {
		if stepped, err = j.staysMP3(); err != nil {
			return found, err
		}
	}
	found, err = j.measureWithoutOutliers(steps, thorough)
	if found.stepped = stepped; err == nil && stepped && j.silences.count > 0 {
		err = errors.New("it has a burst of damage, which a gain without loss would keep; give -o, without --lossless")
	}
	return found, err
}

// measureWithoutOutliers passes over them, since a gain that made room for one would turn
// all the rest to silence. Later passes silence them too.
func (j *job) measureWithoutOutliers(steps []Step, thorough bool) (measures, error) {
	whole := preview{job: j}
	if j.silences != nil {
		return whole.measure(steps, thorough)
	}
	j.silences = noOutliers()
	found, err := whole.measure(steps, thorough)
	if err != nil || found.outliers.count == 0 {
		return found, err
	}
	j.silences = &found.outliers
	return whole.measure(steps, thorough)
}

// noOutliers silences only what is not finite, which would pass any target.
func noOutliers() *outliers { return &outliers{from: math.Inf(1)} }

func (j *job) writeSolved(s solution) error {
	env, result := j.work.Env, new(offsetMeter)
	j.work.GainDB = new(0.0)
	if s.Reaches {
		j.work.GainDB = new(thousandths(decibels(s.Gain)) + 0) // which is never −0
	} else {
		j.silences = nil
	}
	if err := j.write(append(s.steps(), watchDC{result})); err != nil {
		return err
	}
	if s.Warning != "" {
		env.Warn(s.Warning)
	}
	if !j.options.RemoveDC { // or what is left comes of limiting, and the advice would be no help
		result.warn(env)
	}
	return nil
}

// album is what measuring all of a plan's inputs together comes to.
type album struct {
	Solution    solution
	Unreadable  int  // files
	HasOutliers bool // so each file must be searched for its own
}

// NormalizeAlbum measures every input of the plan together, and returns the job that
// gives each the same gain. A run that resumes another takes over its gain, since
// some of the files have had it already.
func NormalizeAlbum(options Options, target Target, plan *batch.Plan) (batch.Job, error) {
	stored, err := plan.Remember(func() ([]byte, error) {
		measured, err := solveAlbum(options, target, plan)
		if err != nil {
			return nil, err
		}
		return json.Marshal(measured)
	})
	if err != nil {
		return nil, err
	}
	var a album
	if err := json.Unmarshal(stored, &a); err != nil {
		return nil, fmt.Errorf("the gain of the interrupted run cannot be read: %w", err)
	}
	return func(work *batch.Work) error {
		target.heed(work.Env)
		return a.write(newJob(work, options))
	}, nil
}

func solveAlbum(options Options, target Target, plan *batch.Plan) (a album, err error) {
	a.Solution, err = target.solve(func(steps []Step, thorough bool) (all measures, err error) {
		var mu sync.Mutex
		all.room = 1
		a.Unreadable, err = plan.Survey(func(work *batch.Work) error {
			one, err := newJob(work, options).measureSound(steps, thorough)
			if err == nil {
				mu.Lock()
				defer mu.Unlock()
				all.merge(one)
			}
			return err
		})
		a.HasOutliers = all.outliers.count > 0
		return all, err
	})
	return a, err
}

// merge adds what a target needs to know of another sound.
func (m *measures) merge(other measures) {
	m.Peak = max(m.Peak, other.Peak)
	m.TruePeak = max(m.TruePeak, other.TruePeak)
	if total := m.samples + other.samples; total > 0 {
		m.RMS, m.samples = math.Sqrt((m.RMS*m.RMS*float64(m.samples)+other.RMS*other.RMS*float64(other.samples))/float64(total)), total
	}
	m.stepped = m.stepped || other.stepped
	m.Loudness.Merge(other.Loudness)
	m.room = min(m.room, other.room)
	m.coarse = m.coarse || other.coarse
	m.outliers.count += other.outliers.count
}

func (a album) write(j *job) error {
	if !a.HasOutliers {
		j.silences = noOutliers()
	} else if _, err := j.measureSound(nil, false); err != nil {
		return err
	}
	err := j.writeSolved(a.Solution)
	if a.Unreadable > 0 {
		j.work.Env.Warn("the album's gain leaves out the files that could not be read")
	}
	return err
}
