package command

import (
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
)

// OneStep prepares a command whose amount is a single step.
func OneStep[Step any](parse func(string) (Step, error), run func(*Call, ...Step) (batch.Job, error)) func(*Call) (batch.Job, error) {
	return func(call *Call) (batch.Job, error) {
		step, err := parse(call.Amount)
		if err != nil {
			return nil, err
		}
		return run(call, step)
	}
}

// ManySteps prepares a command whose amount is a list of named steps.
func ManySteps[Step any](parsers map[string]func(string) (Step, error), run func(*Call, ...Step) (batch.Job, error)) func(*Call) (batch.Job, error) {
	return func(call *Call) (batch.Job, error) {
		steps, err := amount.Steps(call.Amount, parsers)
		if err != nil {
			return nil, err
		}
		return run(call, steps...)
	}
}
