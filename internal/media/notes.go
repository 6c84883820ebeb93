package media

import "slices"

// maxNotes bounds the warnings of one file, and its losses of one kind, since a
// hostile file could have a different one for each of its chunks.
const maxNotes = 20

// Setting names a flag that has an effect on only some files, without its dashes.
type Setting string

// Notes are what a job tells the runner beside its output, each once and in order.
type Notes struct {
	Warnings []string
	Losses   []Loss
	Heeded   []Setting
}

// Warn tells the user of something doubtful. The runner adds the file's name.
func (e *Env) Warn(message string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.notes.Warnings) < maxNotes && !slices.Contains(e.notes.Warnings, message) {
		e.notes.Warnings = append(e.notes.Warnings, message)
	}
}

// Lose records a Loss. The runner alone makes it a warning, JSON and an .orig file.
func (e *Env) Lose(kind LossKind, message string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	alike := 0
	for _, loss := range e.notes.Losses {
		if loss.Kind == kind {
			alike++
		}
	}
	if loss := (Loss{kind, message}); alike < maxNotes && !slices.Contains(e.notes.Losses, loss) {
		e.notes.Losses = append(e.notes.Losses, loss)
	}
}

// TakeLosses takes back the losses so far, for a job that then copies its input's bytes
// instead of what was read from them.
func (e *Env) TakeLosses() (losses []Loss) {
	e.mu.Lock()
	defer e.mu.Unlock()
	losses, e.notes.Losses = e.notes.Losses, nil
	return losses
}

// Heed records that a setting, if the user gave it, has an effect on this output.
func (e *Env) Heed(setting Setting) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if !slices.Contains(e.notes.Heeded, setting) {
		e.notes.Heeded = append(e.notes.Heeded, setting)
	}
}

// Notes returns a copy of what the Env has been told so far.
func (e *Env) Notes() Notes {
	e.mu.Lock()
	defer e.mu.Unlock()
	return Notes{slices.Clone(e.notes.Warnings), slices.Clone(e.notes.Losses), slices.Clone(e.notes.Heeded)}
}

// Warnings lists the messages of Warn, and then those of Lose.
func (e *Env) Warnings() []string {
	notes := e.Notes()
	for _, loss := range notes.Losses {
		notes.Warnings = append(notes.Warnings, loss.Message)
	}
	return notes.Warnings
}
