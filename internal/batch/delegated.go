package batch

import (
	"fmt"
	"slices"
)

// A walk also finds files that need a delegate. Such a file is optional: where another input
// would be replaced, or would get the run refused, it is set aside with a warning.

func (t *task) isOptional() bool { return t.inputs[0].optional }

// setAside skips a task, and frees its output's name.
func (t *task) setAside(why string) { t.skipped, t.excuse, t.target = true, why, "" }

// leaveOut sets a task aside on every machine, and keeps it out of a Survey too.
func (t *task) leaveOut(why string) {
	t.setAside(why)
	t.leftOut = true
}

// hasRequired reports whether the run has more to do than optional files.
func (p *Plan) hasRequired() bool {
	return slices.ContainsFunc(p.tasks, func(t *task) bool { return !t.isOptional() })
}

// optionalLast lists the tasks so that an optional one meets any other that it collides with.
func (p *Plan) optionalLast() (tasks []*task) {
	for _, optional := range []bool{false, true} {
		for _, t := range p.tasks {
			if t.isOptional() == optional {
				tasks = append(tasks, t)
			}
		}
	}
	return tasks
}

// dropWalkedIfNamed keeps a file from being both changed and reported as skipped.
func (p *Plan) dropWalkedIfNamed() {
	isNamed := map[fileID]bool{}
	for _, t := range p.tasks {
		if !t.isOptional() && t.inputs[0].err == nil {
			isNamed[t.inputs[0].id] = true
		}
	}
	p.tasks = slices.DeleteFunc(p.tasks, func(t *task) bool { return t.isOptional() && isNamed[t.inputs[0].id] })
}

func (t *task) yieldTo(other *task) {
	t.leaveOut(fmt.Sprintf("its output %s would collide with that of %s", t.output, other.inputs[0].path))
}

// shareStandardOutput gives it to the one input that is not optional, if there is just one.
func (p *Plan) shareStandardOutput() (ok bool) {
	tasks := p.optionalLast()
	if len(tasks) > 1 && (tasks[0].isOptional() || !tasks[1].isOptional()) {
		return false
	}
	for i, t := range tasks {
		if t.output = Stdio; i > 0 {
			t.yieldTo(tasks[0])
		}
	}
	return true
}

// skipWithoutDelegate comes after all that shards must agree on.
func (p *Plan) skipWithoutDelegate() {
	for _, t := range p.tasks {
		if t.isOptional() && !t.skipped {
			if err := p.Formats.CheckDelegate(); err != nil {
				t.setAside(err.Error())
			}
		}
	}
}
